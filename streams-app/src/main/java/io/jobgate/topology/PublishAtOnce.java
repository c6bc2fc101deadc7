package io.jobgate.topology;

import io.jobgate.deadletter.Input;
import io.jobgate.enrich.Verdict;
import io.jobgate.gate.Admission;
import io.jobgate.gate.Gate;
import io.jobgate.ledger.Outcome;
import io.jobgate.plan.Plan;
import io.jobgate.rules.Report;
import io.jobgate.rules.TaskOwners;

/** Without a ledger, each job is assessed on its own, and one that would be held is rejected. */
final class PublishAtOnce implements IntakeProcessor.Next {
  private final Gate gate;
  private final Plan plan;

  PublishAtOnce(Gate gate, Plan plan) {
    this.gate = gate;
    this.plan = plan;
  }

  @Override
  public void job(Route route, Input input, Admission.Admitted job, Outlet outlet) {
    Verdict verdict = gate.assess(job, plan, TaskOwners.NONE, input.source());
    if (verdict instanceof Verdict.Accepted accepted) {
      outlet.publish(route, job.jobId(), accepted.encoded(), Input.toPassOn(input.headers()));
      outlet.count(route, input.source(), Outcome.ACCEPTED, verdict.report());
    } else {
      outlet.reject(route, input, job.jobId(), verdict.report());
    }
  }

  @Override
  public void cancellation(Route route, Input input, String jobId, Outlet outlet) {
    outlet.withdraw(route, jobId, Input.toPassOn(input.headers()));
    outlet.count(route, input.source(), Outcome.CANCELLED, Report.CLEAN);
  }
}
