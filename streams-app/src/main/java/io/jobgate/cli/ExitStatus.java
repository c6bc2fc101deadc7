package io.jobgate.cli;

/** The exit statuses other than 0. */
final class ExitStatus {
  /** Some job was not accepted or sent, or some letter was skipped. */
  static final int NOT_ACCEPTED = 1;

  /** The command could not do its work. */
  static final int FAILED = 2;

  private ExitStatus() {}
}
