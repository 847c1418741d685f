package dev.ovenbird.embedded;

/** A refusal with one of Confluent's error codes, whose first three digits are the HTTP status. */
final class RegistryError extends RuntimeException {
  private static final long serialVersionUID = 1;

  static final int NO_SUBJECT = 40401;
  static final int NO_VERSION = 40402;
  static final int NO_SCHEMA = 40403;
  static final int NO_LEVEL = 40408;
  static final int INCOMPATIBLE = 40901;
  static final int INVALID_SCHEMA = 42201;
  static final int INVALID_VERSION = 42202;
  static final int INVALID_LEVEL = 42203;
  static final int STORE_FAILURE = 50001;

  final int code;

  RegistryError(int code, String message) {
    super(message, null, false, false);
    this.code = code;
  }
}
