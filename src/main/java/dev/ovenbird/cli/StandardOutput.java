package dev.ovenbird.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Remembers a failed write, which a {@code PrintWriter} would hide: a cut plan is no success. */
final class StandardOutput extends FileOutputStream {

  private volatile @Nullable String failure;

  StandardOutput() {
    super(FileDescriptor.out);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      super.write(bytes, offset, length);
    } catch (IOException failed) {
      failure = String.valueOf(failed.getMessage());
      throw failed;
    }
  }

  /** Why output was lost. A reader that has had enough, as {@code head} does, is no failure. */
  Optional<String> failure() {
    return Optional.ofNullable(failure).filter(reason -> !reason.contains("pipe"));
  }
}
