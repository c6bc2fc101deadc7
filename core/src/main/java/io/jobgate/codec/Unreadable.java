package io.jobgate.codec;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.Rule;

/** The value cannot be parsed at all. Readers catch this and report it as a finding. */
public final class Unreadable extends Exception {
  private final Rule rule;
  private final String problem;
  private final String fix;
  private final int offset;

  private Unreadable(Rule rule, String problem, String fix, int offset) {
    super(problem, null, false, false);
    this.rule = rule;
    this.problem = problem;
    this.fix = fix;
    this.offset = offset;
  }

  Unreadable(String problem, String fix) {
    this(Rule.UNREADABLE, problem, fix, 0);
  }

  Unreadable(String problem) {
    this(problem, Rule.UNREADABLE.fix());
  }

  static Unreadable at(String format, String text, int offset, String problem, String fix) {
    return new Unreadable(
        Rule.UNREADABLE,
        format + " breaks at " + Position.of(text, offset) + ": " + problem,
        fix,
        offset);
  }

  static Unreadable empty(String problem) {
    return new Unreadable(
        Rule.EMPTY_MESSAGE,
        problem,
        "send the message in the wrapper; to cancel or delete, send a null value with a key, and no wrapper",
        0);
  }

  static Unreadable tooDeep() {
    return new Unreadable(
        Rule.TOO_LARGE,
        "value nests deeper than " + Limits.NESTING + " levels",
        "remove the nested data; NDD has no place for it",
        0);
  }

  /** The line and column at which parsing failed. */
  int offset() {
    return offset;
  }

  public void reportTo(Findings findings) {
    findings.clear();
    findings.add(rule, "", problem, fix);
  }
}
