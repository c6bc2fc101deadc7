package io.jobgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Map;

/** A command's surroundings. Results go to {@code out}; logs and progress to {@code err}. */
public record Terminal(
    InputStream in,
    PrintStream out,
    PrintStream err,
    Map<String, String> environment,
    boolean interactive,
    Stop stop) {
  /** Writes UTF-8 whatever the locale. */
  @SuppressWarnings("SystemConsoleNull") // Null without a terminal on the long-term releases.
  static Terminal ofProcess() {
    return new Terminal(
        System.in,
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(java.io.FileDescriptor.out), 64 * 1024),
            false,
            UTF_8),
        new PrintStream(new FileOutputStream(java.io.FileDescriptor.err), true, UTF_8),
        System.getenv(),
        System.console() != null,
        Stop.onSignal());
  }
}
