<?xml version="1.0" encoding="UTF-8"?>
<!-- Copies the docs for the archive, which has no sources and no build. It leaves out the pages
     for contributors, and in other pages whatever stands between the two "checkout" comments. -->
<project default="copy">
  <target name="copy">
    <delete dir="${to}"/>
    <copy todir="${to}">
      <fileset dir="${from}" excludes="architecture.md,benchmarks.md,solver-benchmark.md"/>
    </copy>
    <replaceregexp match="&lt;!-- checkout --&gt;.*?&lt;!-- /checkout --&gt;" replace=""
                   flags="gs" encoding="UTF-8">
      <fileset dir="${to}" includes="**/*.md"/>
    </replaceregexp>
  </target>
</project>
