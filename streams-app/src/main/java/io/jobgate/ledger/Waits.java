package io.jobgate.ledger;

import com.google.protobuf.Message;
import io.jobgate.ndd.Job;
import io.jobgate.rules.Report;
import io.jobgate.rules.Rule;
import io.jobgate.stored.Hold;
import java.util.List;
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

  /** The queues that the job stands in. Any other change that could free it wakes all held jobs. */
  static List<String> queues(Hold hold) {
    return Stream.concat(
            Stream.of(PLAN),
            hold.getWaitsList().stream()
                .filter(wait -> wait.startsWith(LOCATION) || wait.startsWith(TASK)))
        .toList();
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
