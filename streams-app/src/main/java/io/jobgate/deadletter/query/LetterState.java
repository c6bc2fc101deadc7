package io.jobgate.deadletter.query;

import java.util.Locale;

/** Where a letter stands. */
public enum LetterState {
  OPEN,
  /** Its job waits for the plan to change, and goes through by itself then. */
  HELD,
  REPLAYED,
  DISMISSED,
  /**
   * This version or a newer one was accepted, a newer one was held or cancelled, or a later letter
   * has the held job's current reasons.
   */
  RESOLVED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
