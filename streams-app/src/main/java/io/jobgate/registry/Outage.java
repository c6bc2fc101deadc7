package io.jobgate.registry;

/** The registry gave no usable answer. It says nothing about any record, so the caller waits. */
final class Outage extends Exception {
  private final int status;

  Outage(String reason) {
    this(reason, 0);
  }

  Outage(String reason, int status) {
    super(reason, null, false, false);
    this.status = status;
  }

  /** The HTTP status, or 0 if there was no answer. */
  int status() {
    return status;
  }

  String reason() {
    return String.valueOf(getMessage());
  }

  Outage about(String request) {
    return new Outage(reason() + " (asked for " + request + ")", status);
  }
}
