package io.jobgate.ledger;

import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.stored.Delivery;
import io.jobgate.stored.Event;
import io.jobgate.stored.Place;

/**
 * How and where an input arrived.
 *
 * @param replayed whether the place is that of an earlier record, which this one repeats
 */
public record Arrival(Delivery delivery, Place place, boolean replayed) {
  public static Arrival of(Event event) {
    return new Arrival(
        event.getDelivery(),
        event.hasOrigin() ? event.getOrigin() : Places.of(event.getDelivery().getSource()),
        event.hasOrigin());
  }

  boolean isOlderThan(Place current) {
    // Offsets go back only when the raw topic was recreated, and then the clock knows better.
    return Places.isOlder(place, current)
        && (replayed || place.getTimestamp() <= current.getTimestamp());
  }

  /** Its rejection for being older than {@code what}, which is at {@code current}. */
  Decision staleAgainst(Place current, String what) {
    return Decision.rejected(
        Report.of(
            Rule.STALE_VERSION,
            "",
            "this version ("
                + Places.describe(place)
                + ") is older than the "
                + what
                + " ("
                + Places.describe(current)
                + ")"));
  }
}
