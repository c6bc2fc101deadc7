package io.jobgate.finding;

import static io.jobgate.finding.MessageText.quote;

import java.util.EnumMap;
import java.util.List;
import java.util.stream.Stream;

/** The level of each rule, once the user's {@code --rule} settings are applied. */
public final class Policy {
  public static final Policy DEFAULT = new Policy(new EnumMap<>(Rule.class));

  private final EnumMap<Rule, Level> changed;

  private Policy(EnumMap<Rule, Level> changed) {
    this.changed = changed;
  }

  /** Reads settings of the form {@code CODE=error|warning|off}; a later one wins. */
  public static Policy parse(List<String> settings) {
    var changed = new EnumMap<Rule, Level>(Rule.class);
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      Level level =
          Stream.of(Level.values())
              .filter(each -> parts.length == 2 && each.label().equalsIgnoreCase(parts[1].strip()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          quote(setting) + " is not of the form CODE=error|warning|off"));
      Rule rule = Rule.named(parts[0]);
      if (level == rule.defaultLevel()) {
        changed.remove(rule);
      } else if (rule.isAdjustable()) {
        changed.put(rule, level);
      } else {
        throw new IllegalArgumentException(
            rule + " cannot be softened: what jobgate publishes depends on it");
      }
    }
    return new Policy(changed);
  }

  public Level level(Rule rule) {
    return changed.getOrDefault(rule, rule.defaultLevel());
  }

  public boolean isError(Rule rule) {
    return level(rule) == Level.ERROR;
  }

  /** Lists the levels that differ from the defaults, so that equal policies give the same text. */
  @Override
  public String toString() {
    return changed.toString();
  }
}
