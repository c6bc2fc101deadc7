package io.jobgate.rules;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a job asks of one vehicle, once its attributes are resolved.
 *
 * @param stops in visiting order
 * @param common the loads of a vehicle that no attribute names, by dimension
 * @param changed this vehicle's departures from them; the full list could be a thousand times
 *     longer
 */
public record Demand(
    List<Stop> stops, SortedMap<String, Cargo> common, Map<String, Cargo> changed) {
  /** One task's values on the time dimension. */
  public record Stop(float serviceTime, Windows windows) {}

  /** The quantities of both tasks on one capacity; a task without one has zero. */
  public record Cargo(float pickup, float dropoff) {
    static final Cargo NONE = new Cargo(0, 0);

    Cargo with(Leg leg, float quantity) {
      return leg == Leg.PICKUP ? new Cargo(quantity, dropoff) : new Cargo(pickup, quantity);
    }

    public float peak() {
      return Math.max(Math.abs(pickup), Math.abs(dropoff));
    }

    /** Two finite floats may sum past the range, and a solver must never read an infinity. */
    public float net() {
      return Math.max(-Float.MAX_VALUE, Math.min(Float.MAX_VALUE, pickup + dropoff));
    }
  }

  Cargo cargo(String dimensionId) {
    Cargo own = changed.isEmpty() ? null : changed.get(dimensionId);
    return own != null ? own : common.getOrDefault(dimensionId, Cargo.NONE);
  }

  /** Every load, in order of dimension id. */
  public SortedMap<String, Cargo> loads() {
    if (changed.isEmpty()) {
      return common;
    }
    SortedMap<String, Cargo> loads = new TreeMap<>(common);
    loads.putAll(changed);
    return loads;
  }
}
