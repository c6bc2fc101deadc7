package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.number;
import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;

/**
 * The rules that need nothing but the job. The job may be incomplete: a field that could not be
 * read is absent, and the rules skip it.
 */
public final class JobRules {
  /** The time dimension of a plan that does not name one. */
  public static final String TIME = "time";

  private static final float LOW_PENALTY = 1000;

  private JobRules() {}

  public static void check(Job job, Findings findings) {
    if (job.hasId()) {
      IdRules.check(job.getId(), "job", () -> "id", findings);
    }
    checkTasksTogether(job, findings);
    for (TaskRole role : TaskRole.of(job)) {
      TaskRules.check(job, role, findings);
    }
    checkPenalty(job, findings);
    if (job.hasVehicleRelations()) {
      checkRelation(job.getVehicleRelations(), findings);
    }
    ProfileRules.check(job.getProfile(), findings);
  }

  private static void checkTasksTogether(Job job, Findings findings) {
    if (job.hasPickupTask() && job.hasDropoffTask()) {
      String taskId = job.getPickupTask().getTaskId();
      if (taskId.equals(job.getDropoffTask().getTaskId()) && !IdRules.isBlank(taskId)) {
        findings.add(
            Rule.TASK_ID_REPEATED,
            "dropoffTask.taskId",
            "the dropoff has the pickup's id, " + quote(taskId));
      }
      if (job.getPickupTask().getTripConstraintsList().contains(Job.Task.TripConstraint.LAST)) {
        findings.add(
            Rule.TRIP_CONSTRAINT_CONFLICT,
            "pickupTask.tripConstraints",
            "the pickup must be LAST, but its dropoff comes after it");
      }
      if (job.getDropoffTask().getTripConstraintsList().contains(Job.Task.TripConstraint.FIRST)) {
        findings.add(
            Rule.TRIP_CONSTRAINT_CONFLICT,
            "dropoffTask.tripConstraints",
            "the dropoff must be FIRST, but its pickup comes before it");
      }
    } else if (TaskRole.of(job).isEmpty()
        && !findings.isUnread("pickupTask")
        && !findings.isUnread("dropoffTask")) {
      findings.add(Rule.NO_TASK, "", "job has neither a pickupTask nor a dropoffTask");
    }
  }

  private static void checkPenalty(Job job, Findings findings) {
    float penalty = job.getPenalty();
    if (!job.hasPenalty() || !Float.isFinite(penalty)) {
      return;
    }
    if (penalty <= 0) {
      findings.add(
          Rule.PENALTY_NOT_POSITIVE,
          "penalty",
          "penalty is " + number(penalty) + ", so skipping the job costs a solver nothing");
    } else if (penalty < LOW_PENALTY) {
      findings.add(
          Rule.PENALTY_LOW,
          "penalty",
          "penalty is only "
              + number(penalty)
              + ", so a solver may find it cheaper to skip the job");
    }
  }

  private static void checkRelation(Job.VehicleRelation relation, Findings findings) {
    String path = "vehicleRelations.vehicleIds";
    IdRules.checkVehicleIds(relation.getVehicleIdsList(), () -> path, findings);
    if (relation.hasType()
        && relation.getType() == Job.VehicleRelation.Type.INCLUSIVE
        && relation.getVehicleIdsCount() == 0
        && !findings.isDamaged(path)) {
      findings.add(
          Rule.RELATION_ALLOWS_NO_VEHICLE,
          path,
          "the relation is INCLUSIVE and lists no vehicle, so none may do the job");
    }
  }
}
