package io.jobgate.ledger;

import com.google.protobuf.ByteString;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.stored.Reference;

/**
 * Applies changes of reference data to the store and the in-memory plan, and schedules re-checks.
 */
final class References {
  private final Plan plan;
  private final Policy policy;
  private final LedgerStore store;
  private final JobTransitions transitions;
  private final Rechecks rechecks;

  /** Adds what is stored to the plan. */
  References(
      Plan plan, Policy policy, LedgerStore store, JobTransitions transitions, Rechecks rechecks) {
    this.plan = plan;
    this.policy = policy;
    this.store = store;
    this.transitions = transitions;
    this.rechecks = rechecks;
    store.forEachReference(this::apply);
  }

  Decision change(Reference change, VersionedInput input, long now) {
    Reference current = store.reference(change.getKey());
    if (current != null && input.replayed() && input.isOlderThan(current.getPosition())) {
      return input.staleAgainst(current.getPosition(), "entry");
    }
    rechecks.sawReference(now);
    Reference entry = change.toBuilder().setPosition(input.position()).build();
    // A deletion is kept too, so that a replay cannot undo it.
    store.putReference(entry);
    transitions.state(entry);
    boolean same = entry.getValue().equals(current == null ? ByteString.EMPTY : current.getValue());
    if (!same) {
      schedule(apply(entry), entry, now);
    }
    return new Decision(same ? Outcome.UNCHANGED : Outcome.ACCEPTED, Report.CLEAN, null);
  }

  private Plan.Impact apply(Reference entry) {
    ReferenceKey key = keyOf(entry);
    return plan.set(key, entry.hasValue() ? key.decode(entry.getValue()) : null);
  }

  private void schedule(Plan.Impact impact, Reference entry, long now) {
    boolean isOnlyAwaited =
        impact == Plan.Impact.LOCATION_ADDED && policy.isError(Rule.UNKNOWN_LOCATION);
    if (impact == Plan.Impact.ANY_JOB) {
      rechecks.wantWake(Waits.PLAN);
    } else if (impact == Plan.Impact.LOCATION_ADDED) {
      rechecks.wantWake(Waits.location(keyOf(entry).id()));
    }
    if (impact != Plan.Impact.NONE
        && !isOnlyAwaited
        && (rechecks.isSweepWanted() || store.hasJobs())) {
      rechecks.wantSweep(now);
    }
  }

  private static ReferenceKey keyOf(Reference entry) {
    return ReferenceKey.parse(entry.getKey()).orElseThrow();
  }
}
