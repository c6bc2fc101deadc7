package io.jobgate.plan;

import io.jobgate.ndd.CapacityDimension;
import io.jobgate.ndd.DimensionConfiguration;
import io.jobgate.ndd.InternalDimension;
import io.jobgate.ndd.Window;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What each dimension id means in a plan. */
public final class Dimensions {
  /**
   * Used until the plan's dimensions arrive: `time` is time, `distance` is distance, and the rest
   * are loads.
   */
  static final Dimensions ASSUMED =
      new Dimensions(
          new Axis("time", Unit.UNKNOWN),
          new Axis("distance", Unit.UNKNOWN),
          Map.of(),
          Set.of(),
          false);

  /** The time or the distance dimension. The id is null if the plan has none. */
  private record Axis(@Nullable String id, Unit unit) {
    static Axis of(InternalDimension dimension) {
      return new Axis(dimension.hasId() ? dimension.getId() : null, Unit.of(dimension));
    }
  }

  private final Axis time;
  private final Axis distance;
  private final Map<String, Float> lateness;
  private final Set<String> capacities;
  private final boolean known;

  private Dimensions(
      Axis time,
      Axis distance,
      Map<String, Float> lateness,
      Set<String> capacities,
      boolean known) {
    this.time = time;
    this.distance = distance;
    this.lateness = lateness;
    this.capacities = capacities;
    this.known = known;
  }

  static Dimensions of(DimensionConfiguration configuration) {
    Map<String, Float> lateness = new LinkedHashMap<>();
    Set<String> capacities = new HashSet<>();
    InternalDimension time = configuration.getTimeConfig();
    if (configuration.hasTimeConfig()) {
      lateness.put(time.getId(), time.getTardyMax());
    }
    if (configuration.hasDistanceConfig()) {
      lateness.put(
          configuration.getDistanceConfig().getId(),
          configuration.getDistanceConfig().getTardyMax());
    }
    for (CapacityDimension capacity : configuration.getCapacityDimensionsList()) {
      lateness.put(capacity.getId(), capacity.getTardyMax());
      capacities.add(capacity.getId());
    }
    return new Dimensions(
        Axis.of(time), Axis.of(configuration.getDistanceConfig()), lateness, capacities, true);
  }

  public boolean isKnown() {
    return known;
  }

  public Unit timeUnit() {
    return time.unit();
  }

  public Unit distanceUnit() {
    return distance.unit();
  }

  public Set<String> ids() {
    return Collections.unmodifiableSet(lateness.keySet());
  }

  public boolean lacks(String id) {
    return known && !lateness.containsKey(id);
  }

  public boolean isTime(String id) {
    return id.equals(time.id());
  }

  public boolean isDistance(String id) {
    return id.equals(distance.id());
  }

  public boolean isCapacity(String id) {
    return known ? capacities.contains(id) : !isTime(id) && !isDistance(id);
  }

  /** How far past a window or a capacity the dimension lets a value go. */
  public float lateness(String id) {
    return Math.max(0, lateness.getOrDefault(id, 0f));
  }

  /** The window's own allowance or, where it has none, the dimension's. */
  public float lateness(String id, Window window) {
    return window.getTardyMax() >= 0 ? window.getTardyMax() : lateness(id);
  }
}
