package io.jobgate;

/** What breaking a rule does to a job, as with {@code --rule}. */
public enum RuleLevel {
  /** The job is not accepted. */
  ERROR,

  /** The job is accepted, and carries the finding. */
  WARNING,

  /** There is no finding. */
  OFF
}
