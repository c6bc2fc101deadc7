package io.jobgate.topology;

import io.jobgate.deadletter.Input;
import io.jobgate.enrich.Verdict;
import io.jobgate.gate.Admission;
import io.jobgate.gate.Gate;

/** Without a ledger, each job is assessed and published on its own. */
final class PublishAtOnce implements IntakeProcessor.Next {
  private final Gate gate;

  PublishAtOnce(Gate gate) {
    this.gate = gate;
  }

  @Override
  public void job(Route route, Input input, Admission.Admitted job, Outlet outlet) {
    Verdict verdict = gate.assess(job, input.source());
    if (verdict instanceof Verdict.Accepted accepted) {
      outlet.publish(route, job.jobId(), accepted.validated(), input.headersToPassOn());
    } else {
      outlet.reject(route, input, job.jobId(), verdict.report());
    }
  }

  @Override
  public void cancellation(Route route, Input input, String jobId, Outlet outlet) {
    outlet.withdraw(route, jobId, input.headersToPassOn());
  }
}
