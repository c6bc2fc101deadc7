package io.jobgate;

import io.jobgate.check.Verdict;
import io.jobgate.v1.Finding;
import io.jobgate.v1.ValidatedJob;
import java.util.List;
import java.util.Optional;

/** The verdict on one job. It is immutable. */
public final class Validation {
  private final Verdict verdict;

  Validation(Verdict verdict) {
    this.verdict = verdict;
  }

  /** Whether no finding is an error. */
  public boolean isAccepted() {
    return verdict instanceof Verdict.Accepted;
  }

  /** The errors and then the warnings, at most 100 in all. */
  public List<Finding> findings() {
    return verdict.report().findings();
  }

  /** What the pipeline would publish, but for its {@code source}; empty unless accepted. */
  public Optional<ValidatedJob> validated() {
    return verdict instanceof Verdict.Accepted accepted
        ? Optional.of(accepted.validated())
        : Optional.empty();
  }

  @Override
  public String toString() {
    return (isAccepted() ? "accepted" : "rejected")
        + (findings().isEmpty() ? "" : ": " + verdict.report().headline());
  }
}
