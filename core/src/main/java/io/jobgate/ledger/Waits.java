package io.jobgate.ledger;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Report;
import io.jobgate.stored.Hold;
import io.jobgate.v1.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * What a held job waits for, as "location/depot-7" or, where no one id is at fault, "rule/CODE".
 */
final class Waits {
  /** The queue of all held jobs, which any change of the fleet or the dimensions re-checks. */
  static final String PLAN = "plan";

  private static final String LOCATION = "location/";
  private static final String TASK = "task/";

  private Waits() {}

  static String location(String id) {
    return LOCATION + id;
  }

  static String task(String id) {
    return TASK + id;
  }

  /** The queue of held jobs whose reasons change when the task id is taken or freed. */
  static String ownerOf(String taskId) {
    return "owner/" + taskId;
  }

  /**
   * The queues that a held job belongs in. It queues for a task id only if nothing but task ids
   * holds it, so that a freed id goes straight to a job that can use it.
   */
  static List<String> queues(Hold hold, List<String> taskIds) {
    List<String> waits = hold.getWaitsList();
    boolean onlyTasks = waits.stream().allMatch(wait -> wait.startsWith(TASK));
    List<String> queues = new ArrayList<>(List.of(PLAN));
    waits.stream().filter(wait -> wait.startsWith(LOCATION)).forEach(queues::add);
    taskIds.forEach(
        id -> queues.add(onlyTasks && waits.contains(task(id)) ? task(id) : ownerOf(id)));
    return queues;
  }

  /** Messages are not compared: they count vehicles and suggest ids, and so change often. */
  static boolean haveSameReasons(Hold one, Hold other) {
    if (Math.min(one.getFindingsCount(), other.getFindingsCount()) >= Findings.MOST_LISTED) {
      // Both lists were cut at the limit, so a path may be missing from one although its error is
      // not.
      return errors(one, Finding::getCode).equals(errors(other, Finding::getCode));
    }
    Function<Finding, String> reason = finding -> finding.getCode() + " " + finding.getPath();
    return errors(one, reason).equals(errors(other, reason));
  }

  private static Set<String> errors(Hold hold, Function<Finding, String> part) {
    return hold.getFindingsList().stream()
        .filter(Report::isError)
        .map(part)
        .collect(Collectors.toSet());
  }
}
