package io.jobgate.rules.fleet;

import io.jobgate.ndd.Location;
import io.jobgate.ndd.Window;
import io.jobgate.plan.Plan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When vehicles may arrive at one location.
 *
 * @param common for a vehicle that the location does not name
 * @param named for the others, each with the common windows too
 */
record OpeningHours(Windows common, Map<String, Windows> named) {
  static final OpeningHours ALWAYS = new OpeningHours(Windows.ANY_TIME, Map.of());

  static OpeningHours of(String locationId, Plan plan) {
    List<Location.Attribute> attributes = plan.locations().withArrivalWindows(locationId);
    if (attributes.isEmpty()) {
      return ALWAYS;
    }
    String timeId = null;
    List<Window> common = new ArrayList<>();
    Map<String, List<Window>> own = new LinkedHashMap<>();
    for (Location.Attribute attribute : attributes) {
      if (plan.dimensions().isTime(attribute.getDimensionId())) {
        timeId = attribute.getDimensionId();
        (attribute.getVehicleId().isEmpty()
                ? common
                : own.computeIfAbsent(attribute.getVehicleId(), id -> new ArrayList<>()))
            .addAll(attribute.getArrivalWindowsList());
      }
    }
    if (timeId == null) {
      return ALWAYS;
    }
    Map<String, Windows> named = new LinkedHashMap<>();
    for (Map.Entry<String, List<Window>> vehicle : own.entrySet()) {
      vehicle.getValue().addAll(common);
      named.put(vehicle.getKey(), Windows.of(vehicle.getValue(), timeId, plan.dimensions()));
    }
    return new OpeningHours(Windows.of(common, timeId, plan.dimensions()), named);
  }

  Windows of(@Nullable String vehicleId) {
    return vehicleId == null ? common : named.getOrDefault(vehicleId, common);
  }

  boolean isAlwaysOpen() {
    return common.count() == 0 && named.isEmpty();
  }
}
