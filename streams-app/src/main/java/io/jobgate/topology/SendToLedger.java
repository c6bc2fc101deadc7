package io.jobgate.topology;

import io.jobgate.check.Admission;
import io.jobgate.check.ReferenceChecker;
import io.jobgate.deadletter.Input;
import io.jobgate.finding.Report;
import io.jobgate.kafka.PlanOutputs;
import io.jobgate.stored.Event;
import io.jobgate.stored.Reference;

/** Hands what passed intake to its plan's ledger. */
final class SendToLedger implements IntakeProcessor.Next {
  private final ReferenceChecker references;

  SendToLedger(ReferenceChecker references) {
    this.references = references;
  }

  @Override
  public void job(
      PlanOutputs outputs, Input input, Admission.Admitted job, OutputForwarder forwarder) {
    Report warnings = job.findings().report();
    Event.Builder event = LedgerEvents.of(input, job.binary()).setJob(job.binary());
    forwarder.toLedger(
        outputs,
        warnings.findings().isEmpty()
            ? event
            : event.addAllWarnings(warnings.findings()).setOmittedWarnings(warnings.omitted()));
  }

  @Override
  public void cancellation(
      PlanOutputs outputs, Input input, String jobId, OutputForwarder forwarder) {
    forwarder.toLedger(outputs, LedgerEvents.of(input, null).setCancelledId(jobId));
  }

  @Override
  public void reference(PlanOutputs outputs, Input input, OutputForwarder forwarder) {
    ReferenceChecker.Result result = references.admit(input.key(), input.payload());
    if (result instanceof ReferenceChecker.Change change) {
      Reference.Builder entry = Reference.newBuilder().setKey(change.key().toString());
      forwarder.toLedger(
          outputs,
          LedgerEvents.of(input, change.binary())
              .setReference(change.binary() == null ? entry : entry.setValue(change.binary())));
    } else if (result instanceof ReferenceChecker.Part part && part.binary() != null) {
      forwarder.toLedger(
          outputs,
          LedgerEvents.of(input, part.binary())
              .setReference(
                  Reference.newBuilder().setKey(part.key().toString()).setValue(part.binary())));
    } else if (result instanceof ReferenceChecker.Invalid invalid) {
      forwarder.reject(outputs, input, null, invalid.report());
    }
  }
}
