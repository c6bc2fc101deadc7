package io.jobgate.ledger;

import com.google.protobuf.Message;
import io.jobgate.ndd.Job;
import io.jobgate.rules.Findings;
import io.jobgate.rules.Report;
import io.jobgate.rules.Rule;
import io.jobgate.stored.Hold;
import io.jobgate.v1.Finding;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a held job waits for, as "location/depot-7" or, where no one id is at fault, "rule/CODE".
 */
public final class Waits {
  /** Every held job waits for the plan. It sorts after locations, whose short queues go first. */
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

  static List<String> of(Job job, Report report) {
    return report.findings().stream()
        .filter(Report::isError)
        .map(
            finding ->
                switch (Rule.valueOf(finding.getCode())) {
                  case UNKNOWN_LOCATION -> location(valueAt(job, finding.getPath()));
                  case TASK_ID_TAKEN -> task(valueAt(job, finding.getPath()));
                  case UNKNOWN_VEHICLE -> "vehicle/" + valueAt(job, finding.getPath());
                  case UNKNOWN_DIMENSION -> "dimension/" + valueAt(job, finding.getPath());
                  default -> "rule/" + finding.getCode();
                })
        .distinct()
        .toList();
  }

  /**
   * The queues that the job stands in. It joins a task id's only when nothing else holds it, so
   * that a freed id reaches a job that can use it at once. Any other change wakes all held jobs.
   */
  static List<String> queues(Hold hold) {
    boolean onlyTasks = hold.getWaitsList().stream().allMatch(wait -> wait.startsWith(TASK));
    return Stream.concat(
            Stream.of(PLAN),
            hold.getWaitsList().stream().filter(wait -> onlyTasks || wait.startsWith(LOCATION)))
        .toList();
  }

  static boolean hasNewReason(Hold earlier, Hold now) {
    if (earlier.getFindingsCount() < Findings.MOST_LISTED) {
      return !earlier.getWaitsList().containsAll(now.getWaitsList());
    }
    // The list was cut, so an id may be new only to the list.
    Set<String> codes =
        earlier.getFindingsList().stream().map(Finding::getCode).collect(Collectors.toSet());
    return now.getFindingsList().stream()
        .filter(Report::isError)
        .anyMatch(finding -> !codes.contains(finding.getCode()));
  }

  private static String valueAt(Job job, String path) {
    Object value = job;
    for (String step : path.split("[.\\[]", -1)) {
      value =
          value instanceof Message message
              ? message.getField(message.getDescriptorForType().findFieldByName(step))
              : ((List<?>) value).get(Integer.parseInt(step.substring(0, step.length() - 1)));
    }
    return (String) value;
  }
}
