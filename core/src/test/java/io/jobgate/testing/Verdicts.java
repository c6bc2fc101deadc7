package io.jobgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.plan.Plan;
import io.jobgate.rules.plan.TaskOwners;
import io.jobgate.v1.Finding;
import io.jobgate.v1.ValidatedJob;
import java.util.List;

/** The gate's verdict on one value. */
public final class Verdicts {
  private Verdicts() {}

  public static Verdict of(Payload payload, String... rules) {
    var checker = new JobChecker(Policy.parse(List.of(rules)));
    return checker.assess(checker.admit(payload), new Plan(), TaskOwners.NONE, null);
  }

  public static Verdict of(byte[] value, String... rules) {
    return of(Payload.of(value), rules);
  }

  public static Verdict of(Object text, String... rules) {
    return of(text.toString().getBytes(UTF_8), rules);
  }

  public static List<String> findings(Object text) {
    return Jobs.codesAndPaths(of(text).report());
  }

  public static List<String> findings(byte[] value) {
    return Jobs.codesAndPaths(of(value).report());
  }

  public static ValidatedJob validated(Verdict verdict) {
    assertThat(verdict).isInstanceOf(Verdict.Accepted.class);
    return ((Verdict.Accepted) verdict).validated();
  }

  /** The code and path of each error. */
  public static List<String> reasons(List<Finding> findings) {
    return findings.stream()
        .filter(Report::isError)
        .map(finding -> finding.getCode() + " " + finding.getPath())
        .toList();
  }
}
