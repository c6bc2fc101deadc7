package io.jobgate.cli.output;

import io.jobgate.finding.Failure;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The process's standard output. It remembers why a write failed, which PrintStream would hide. */
public final class StandardOutput extends OutputStream {
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private volatile @Nullable IOException failure;

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int start, int length) throws IOException {
    try {
      out.write(bytes, start, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /** A closed pipe, as when `head` has read enough, is not a failure. */
  public Optional<Failure> failure() {
    return Optional.ofNullable(failure)
        .filter(cause -> !String.valueOf(cause.getMessage()).contains("pipe"))
        .map(cause -> Failure.of("write to", "standard output", cause));
  }
}
