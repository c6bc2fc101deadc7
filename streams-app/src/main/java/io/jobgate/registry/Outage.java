package io.jobgate.registry;

/** The registry gave no usable answer. It says nothing about any record, so the caller waits. */
final class Outage extends Exception {
  Outage(String reason) {
    super(reason, null, false, false);
  }
}
