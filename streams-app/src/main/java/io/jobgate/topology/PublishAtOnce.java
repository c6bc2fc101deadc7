package io.jobgate.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.check.Admission;
import io.jobgate.check.Gate;
import io.jobgate.check.Verdict;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.LetterHeaders;
import io.jobgate.deadletter.Origins;
import io.jobgate.finding.Report;
import io.jobgate.kafka.Route;
import io.jobgate.ledger.Outcome;
import io.jobgate.ledger.Places;
import io.jobgate.plan.Plan;
import io.jobgate.rules.plan.TaskOwners;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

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
    List<Header> headers = new ArrayList<>(Input.toPassOn(input.headers()));
    headers.add(
        new RecordHeader(
            LetterHeaders.CANCELLATION, Origins.format(Places.of(input.source())).getBytes(UTF_8)));
    outlet.withdraw(route, jobId, headers);
    outlet.count(route, input.source(), Outcome.CANCELLED, Report.CLEAN);
  }
}
