#!/bin/sh
# Runs Controller.java with Ovenbird's libraries: sh controller.sh LINE
set -eu
home=$(CDPATH='' cd "$(dirname "$0")/../.." && pwd)
lib=$home/lib
# In a checkout, the first use of bin/ovenbird builds them.
[ -d "$lib" ] || lib=$home/target/launcher/lib
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -cp "$lib/*" "$home/examples/java/Controller.java" "$@"
