package io.jobgate.ledger;

import java.util.Locale;

/** What became of an input. */
public enum Outcome {
  ACCEPTED,
  UNCHANGED,
  REJECTED,
  HELD,
  CANCELLED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
