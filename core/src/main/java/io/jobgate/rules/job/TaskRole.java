package io.jobgate.rules.job;

import io.jobgate.ndd.Job;
import java.util.Arrays;
import java.util.List;

/** Whether a task is the pickup or the dropoff, with the paths of that task's fields. */
public enum TaskRole {
  PICKUP("pickupTask"),
  DROPOFF("dropoffTask");

  // Every rule iterates these, and the iterator of List.of is measurably slower.
  private static final List<TaskRole> BOTH = Arrays.asList(PICKUP, DROPOFF);
  private static final List<TaskRole> ONLY_PICKUP = Arrays.asList(PICKUP);
  private static final List<TaskRole> ONLY_DROPOFF = Arrays.asList(DROPOFF);

  private final String field;

  TaskRole(String field) {
    this.field = field;
  }

  /** The roles for which the job has a task, in visiting order. */
  public static List<TaskRole> of(Job job) {
    if (job.hasPickupTask()) {
      return job.hasDropoffTask() ? BOTH : ONLY_PICKUP;
    }
    return job.hasDropoffTask() ? ONLY_DROPOFF : List.of();
  }

  public Job.Task task(Job job) {
    return this == PICKUP ? job.getPickupTask() : job.getDropoffTask();
  }

  public String path() {
    return field;
  }

  public String path(String child) {
    return field + "." + child;
  }

  public String attributePath(int attribute) {
    return field + ".attributes[" + attribute + "]";
  }

  public String windowPath(int attribute, int window) {
    return attributePath(attribute) + ".windows[" + window + "]";
  }
}
