package io.jobgate.rules.job;

import io.jobgate.ndd.Job;
import java.util.Arrays;
import java.util.List;

/** One of a job's two places for a task, and the paths of the fields there. */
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

  /** The legs that the job has, in visiting order. */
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
