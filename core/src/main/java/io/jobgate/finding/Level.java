package io.jobgate.finding;

import java.util.Locale;

/** Whether a rule's finding is an error, a warning, or switched off. */
public enum Level {
  ERROR,
  WARNING,
  OFF;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The level as it is written in {@code --rule} and in a finding's severity. */
  public String label() {
    return label;
  }
}
