package dev.ovenbird.stream.stored;

/** A later release wrote the stored data. That concerns every line, so the service must stop. */
public final class LaterFormatException extends IllegalStateException {

  private static final long serialVersionUID = 1L;

  LaterFormatException(int written, int readable) {
    super(
        "stored state has format version %d, and this release reads up to %d. Run a later release."
            .formatted(written, readable));
  }
}
