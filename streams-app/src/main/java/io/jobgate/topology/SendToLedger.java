package io.jobgate.topology;

import io.jobgate.check.Admission;
import io.jobgate.check.ReferenceGate;
import io.jobgate.deadletter.Input;
import io.jobgate.finding.Report;
import io.jobgate.kafka.Route;
import io.jobgate.stored.Event;
import io.jobgate.stored.Reference;

/** Hands what passed intake to its plan's ledger. */
final class SendToLedger implements IntakeProcessor.Next {
  private final ReferenceGate references;

  SendToLedger(ReferenceGate references) {
    this.references = references;
  }

  @Override
  public void job(Route route, Input input, Admission.Admitted job, Outlet outlet) {
    Report warnings = job.findings().report();
    Event.Builder event = Events.of(input, job.binary()).setJob(job.binary());
    outlet.toLedger(
        route,
        warnings.findings().isEmpty()
            ? event
            : event.addAllWarnings(warnings.findings()).setOmittedWarnings(warnings.omitted()));
  }

  @Override
  public void cancellation(Route route, Input input, String jobId, Outlet outlet) {
    outlet.toLedger(route, Events.of(input, null).setCancelledId(jobId));
  }

  @Override
  public void reference(Route route, Input input, Outlet outlet) {
    ReferenceGate.Result result = references.admit(input.key(), input.payload());
    if (result instanceof ReferenceGate.Change change) {
      Reference.Builder entry = Reference.newBuilder().setKey(change.key().toString());
      outlet.toLedger(
          route,
          Events.of(input, change.binary())
              .setReference(change.binary() == null ? entry : entry.setValue(change.binary())));
    } else if (result instanceof ReferenceGate.Invalid invalid) {
      outlet.reject(route, input, null, invalid.report());
    }
  }
}
