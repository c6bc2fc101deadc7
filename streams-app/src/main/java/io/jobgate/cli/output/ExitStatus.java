package io.jobgate.cli.output;

/** The exit statuses other than 0. */
public final class ExitStatus {
  /** Some job was not accepted or sent, or some letter was skipped. */
  public static final int NOT_ACCEPTED = 1;

  /** The command could not do its work. */
  public static final int FAILED = 2;

  private ExitStatus() {}
}
