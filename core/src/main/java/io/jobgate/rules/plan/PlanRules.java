package io.jobgate.rules.plan;

import static io.jobgate.finding.Words.quote;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.rules.fleet.Demands;
import io.jobgate.rules.fleet.Fit;
import io.jobgate.rules.fleet.FleetRules;
import io.jobgate.rules.fleet.Frequencies;
import io.jobgate.rules.job.Leg;

/**
 * The rules that need the plan, or other jobs. A part of the plan that is not known is not checked.
 */
public final class PlanRules {
  private PlanRules() {}

  /** Takes a job that passed the job rules. The result means nothing if an error was found. */
  public static Fit check(
      Job job, Demands demands, Plan plan, TaskOwners owners, Findings findings) {
    ExistenceRules.check(job, plan, findings);
    Frequencies.check(job.getProfile(), plan.calendar(), findings);
    DimensionRules.check(job, demands, plan.dimensions(), findings);
    Fit fit = findings.hasErrors() ? Fit.UNKNOWN : FleetRules.check(job, demands, plan, findings);
    for (Leg leg : Leg.of(job)) {
      String taskId = leg.task(job).getTaskId();
      String owner = owners.ownerOf(taskId);
      if (owner != null && !owner.equals(job.getId())) {
        findings.add(
            Rule.TASK_ID_TAKEN,
            leg.path("taskId"),
            "task id " + quote(taskId) + " belongs to job " + quote(owner));
      }
    }
    return fit;
  }
}
