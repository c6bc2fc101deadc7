package io.jobgate.deadletter.query;

import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.printable;

import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.finding.RuleDefinition;
import java.time.Instant;

/**
 * The held jobs that wait for one thing.
 *
 * @param awaited as the ledger names it, such as "location/depot-7"
 */
public record HeldGroup(String awaited, int jobs, Instant since) {
  HeldGroup plus(HeldGroup other) {
    return new HeldGroup(
        awaited, jobs + other.jobs, since.isBefore(other.since) ? since : other.since);
  }

  /** "312 jobs wait for location depot-7". */
  public String sentence() {
    String kind = awaited.substring(0, awaited.indexOf('/'));
    String id = printable(awaited.substring(kind.length() + 1));
    String what =
        switch (code()) {
          case "EXCEEDS_CAPACITY" -> "a vehicle that is large enough";
          case "OUTSIDE_SHIFTS" -> "a shift that fits";
          case "LOCATION_CLOSED" -> "opening hours that fit";
          case "UNREACHABLE", "LOOKS_UNREACHABLE" -> "a vehicle that can get there in time";
          case "EXCEEDS_DISTANCE" -> "a vehicle with enough range";
          case "NO_FEASIBLE_DAY_PATTERN" -> "a vehicle on the right days";
          case "NO_ELIGIBLE_VEHICLE" -> "a vehicle that is allowed";
          case "TASK_ID_TAKEN" -> "task id " + id + " to be free";
          default ->
              kind.equals("rule")
                  ? "a plan without " + id
                  : id.isEmpty() ? "some other " + kind : kind + " " + id;
        };
    return plural(jobs, "job") + (jobs == 1 ? " waits for " : " wait for ") + what;
  }

  /** The advice of the rule that holds the jobs. An own rule may be gone from the policy. */
  public String fix(Policy policy) {
    return policy.find(code()).map(RuleDefinition::fix).orElse("see the jobs' findings");
  }

  private String code() {
    return switch (awaited.substring(0, awaited.indexOf('/'))) {
      case "location" -> Rule.UNKNOWN_LOCATION.name();
      case "vehicle" -> Rule.UNKNOWN_VEHICLE.name();
      case "dimension" -> Rule.UNKNOWN_DIMENSION.name();
      case "task" -> Rule.TASK_ID_TAKEN.name();
      default -> awaited.substring(awaited.indexOf('/') + 1);
    };
  }
}
