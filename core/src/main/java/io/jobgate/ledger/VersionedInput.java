package io.jobgate.ledger;

import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.stored.Event;
import io.jobgate.stored.SourceRecord;
import io.jobgate.stored.VersionPosition;

/**
 * How and where an input arrived.
 *
 * @param replayed whether the place is that of an earlier record, which this one repeats
 */
public record VersionedInput(
    SourceRecord sourceRecord, VersionPosition position, boolean replayed) {
  public static VersionedInput of(Event event) {
    return new VersionedInput(
        event.getSourceRecord(),
        event.hasOrigin()
            ? event.getOrigin()
            : VersionOrder.of(event.getSourceRecord().getSource()),
        event.hasOrigin());
  }

  boolean isOlderThan(VersionPosition current) {
    // Offsets go back only when the raw topic was recreated, and then the clock knows better.
    return VersionOrder.isOlder(position, current)
        && (replayed || position.getTimestamp() <= current.getTimestamp());
  }

  /** Its rejection for being older than {@code what}, which is at {@code current}. */
  Decision staleAgainst(VersionPosition current, String what) {
    return Decision.rejected(
        Report.of(
            Rule.STALE_VERSION,
            "",
            "this version ("
                + VersionOrder.describe(position)
                + ") is older than the "
                + what
                + " ("
                + VersionOrder.describe(current)
                + ")"));
  }
}
