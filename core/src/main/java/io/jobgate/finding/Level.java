package io.jobgate.finding;

import java.util.Locale;

/** How much a finding weighs. */
public enum Level {
  ERROR,
  WARNING,
  OFF;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The spelling of {@code --rule} and of a finding's severity. */
  public String label() {
    return label;
  }
}
