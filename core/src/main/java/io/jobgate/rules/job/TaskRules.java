package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.number;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import java.util.EnumSet;

/** Job rules on one task. */
public final class TaskRules {
  private TaskRules() {}

  static void check(Job job, TaskRole role, Findings findings) {
    Job.Task task = role.task(job);
    if (task.hasTaskId()) {
      IdRules.check(task.getTaskId(), "task", () -> role.path("taskId"), findings);
    }
    if (task.hasLocationId()) {
      IdRules.check(task.getLocationId(), "location", () -> role.path("locationId"), findings);
    }
    if (task.getAttributesCount() > Limits.ATTRIBUTES) {
      findings.add(
          Rule.TOO_LARGE,
          role.path("attributes"),
          "task has "
              + MessageText.pastLimit(task.getAttributesCount(), "attribute", Limits.ATTRIBUTES));
    } else {
      for (int i = 0; i < task.getAttributesCount(); i++) {
        checkAttribute(task.getAttributes(i), role, i, findings);
      }
      ScopeRules.check(job, role, findings);
    }
    if (task.getTripConstraintsCount() > 1) {
      checkTripConstraints(task, role, findings);
    }
  }

  private static void checkAttribute(
      Job.Task.Attribute attribute, TaskRole role, int index, Findings findings) {
    if (attribute.hasDimensionId()) {
      IdRules.check(
          attribute.getDimensionId(),
          "dimension",
          () -> role.attributePath(index) + ".dimensionId",
          findings);
    }
    if (attribute.getDimensionId().equals(JobRules.TIME)) {
      checkServiceTime(attribute, role, index, findings);
    }
    if (attribute.getWindowsCount() > 0) {
      WindowRules.check(attribute, role, index, findings);
    }
    if (attribute.getVehicleIdsCount() > 0) {
      IdRules.checkVehicleIds(
          attribute.getVehicleIdsList(), () -> role.attributePath(index) + ".vehicleIds", findings);
    }
  }

  public static void checkServiceTime(
      Job.Task.Attribute attribute, TaskRole role, int index, Findings findings) {
    if (attribute.getQuantity() < 0) {
      findings.add(
          Rule.SERVICE_TIME_NEGATIVE,
          role.attributePath(index) + ".quantity",
          "service time is " + number(attribute.getQuantity()) + ", below zero");
    }
  }

  private static void checkTripConstraints(Job.Task task, TaskRole role, Findings findings) {
    String list = role.path("tripConstraints");
    if (findings.isUnread(list)) {
      return;
    }
    var seen = EnumSet.noneOf(Job.Task.TripConstraint.class);
    int written = 0;
    for (Job.Task.TripConstraint constraint : task.getTripConstraintsList()) {
      // An unknown value has no place in the parsed list, but it had one in the input.
      while (findings.anyUnread() && findings.isUnread(list + "[" + written + "]")) {
        written++;
      }
      if (!seen.add(constraint)) {
        findings.add(
            Rule.DUPLICATE_ENTRY,
            list + "[" + written + "]",
            constraint + " is already in the list");
      }
      written++;
    }
  }
}
