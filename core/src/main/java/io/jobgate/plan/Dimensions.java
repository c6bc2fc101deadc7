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
  static final Dimensions ASSUMED = new Dimensions("time", Map.of(), Set.of(), false, false);

  private final @Nullable String timeId;
  private final Map<String, Float> lateness;
  private final Set<String> capacities;
  private final boolean known;
  private final boolean inMinutes;

  private Dimensions(
      @Nullable String timeId,
      Map<String, Float> lateness,
      Set<String> capacities,
      boolean known,
      boolean inMinutes) {
    this.inMinutes = inMinutes;
    this.timeId = timeId;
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
        configuration.hasTimeConfig() ? time.getId() : null,
        lateness,
        capacities,
        true,
        time.getMeasurementUnit() == InternalDimension.eMeasurementUnit.MINUTES);
  }

  public boolean isKnown() {
    return known;
  }

  public boolean isInMinutes() {
    return inMinutes;
  }

  public Set<String> ids() {
    return Collections.unmodifiableSet(lateness.keySet());
  }

  public boolean lacks(String id) {
    return known && !lateness.containsKey(id);
  }

  public boolean isTime(String id) {
    return id.equals(timeId);
  }

  public boolean isCapacity(String id) {
    return known ? capacities.contains(id) : !isTime(id) && !id.equals("distance");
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
