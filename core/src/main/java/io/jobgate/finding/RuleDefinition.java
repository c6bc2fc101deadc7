package io.jobgate.finding;

/** A rule as users know it, whether it is built in or from their rules file. */
public interface RuleDefinition {
  /** The rule's public code. */
  String name();

  Rule.Stage stage();

  Level defaultLevel();

  /** Whether {@code --rule} may change its level. */
  boolean isAdjustable();

  String description();

  /** The general advice; a finding may give a more exact one. */
  String fix();

  /** What the rule does at this level: reject, hold, refuse, warn or off. */
  default String outcome(Level level) {
    return switch (level) {
      case ERROR -> stage().outcome();
      case WARNING -> "warn";
      case OFF -> "off";
    };
  }
}
