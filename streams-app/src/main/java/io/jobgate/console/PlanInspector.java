package io.jobgate.console;

import io.jobgate.deadletter.query.DeadLetterQueries;
import io.jobgate.finding.Level;
import io.jobgate.finding.Policy;
import io.jobgate.plan.ReferenceData;
import io.jobgate.rules.plan.Bookings;
import io.jobgate.rules.plan.PlanFinding;
import io.jobgate.rules.plan.PlanFindings;
import java.util.List;

/**
 * Keeps the findings about one live plan, and works them out again only when an entry has changed.
 */
final class PlanInspector {
  /** The plan at one moment. Nothing changes its entries. */
  record Inspection(ReferenceData data, Bookings bookings, List<PlanFinding> findings) {
    long count(Level severity) {
      return findings.stream()
          .filter(each -> each.finding().getSeverity().equals(severity.label()))
          .count();
    }
  }

  private final DeadLetterQueries queries;
  private final Policy policy;
  private long revision = -1;
  private ReferenceData data = new ReferenceData();
  private List<PlanFinding> findings = List.of();

  PlanInspector(DeadLetterQueries queries, Policy policy) {
    this.queries = queries;
    this.policy = policy;
  }

  synchronized Inspection inspect() {
    long current = queries.ask(view -> view.stated.revision());
    if (current != revision) {
      // A copy, so that the index is not locked while the entries are checked.
      data = queries.ask(view -> view.stated.data().copy());
      findings = PlanFindings.ofLive(data, policy);
      revision = current;
    }
    Bookings bookings = Bookings.of(data, queries.ask(view -> view.versions.serviceTime()));
    return new Inspection(data, bookings, bookings.addTo(findings, policy));
  }
}
