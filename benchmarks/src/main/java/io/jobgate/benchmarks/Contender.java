package io.jobgate.benchmarks;

import java.util.Locale;

/** The four topologies. */
enum Contender {
  COPY,
  PROTOVALIDATE,
  STATELESS,
  LEDGER;

  /** What each prints once it is processing. */
  static final String READY = "Running as";

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isJobgate() {
    return this == STATELESS || this == LEDGER;
  }
}
