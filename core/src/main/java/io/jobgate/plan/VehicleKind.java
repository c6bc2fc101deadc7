package io.jobgate.plan;

import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.VehicleClass;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The properties that decide whether a vehicle can serve a job. Vehicles of equal kind are checked
 * once.
 */
public record VehicleKind(List<Capacity> capacities, Roster roster) {
  /**
   * The most load on a dimension, overload allowance included, and what scales a job's quantity.
   */
  public record Capacity(String dimensionId, double most, float coef) {}

  static VehicleKind of(
      Vehicle vehicle,
      VehicleClass vehicleClass,
      Dimensions dimensions,
      @Nullable WorkCalendar calendar) {
    Map<String, Float> coefs = new HashMap<>();

    for (VehicleClass.Attribute attribute : vehicleClass.getAttributesList()) {
      if (attribute.hasTaskCoef()) {
        coefs.put(attribute.getDimensionId(), attribute.getTaskCoef());
      }
    }
    Map<String, Capacity> capacities = new TreeMap<>();
    for (Vehicle.Capacity capacity : vehicle.getCapacitiesList()) {
      String id = capacity.getDimensionId();
      capacities.put(
          id,
          new Capacity(
              id,
              (double) capacity.getCapacity() + dimensions.lateness(id),
              coefs.getOrDefault(id, 1f)));
    }
    return new VehicleKind(
        new ArrayList<>(capacities.values()),
        new Roster(
            Shift.allOf(vehicle, dimensions, calendar),
            timeCoef(vehicleClass, dimensions),
            Layers.of(vehicleClass, dimensions::isTime),
            Layers.of(vehicleClass, dimensions::isDistance)));
  }

  /** What the class scales service times by. The last factor that it sets counts. */
  public static float timeCoef(VehicleClass vehicleClass, Dimensions dimensions) {
    return vehicleClass.getAttributesList().stream()
        .filter(
            attribute -> attribute.hasTaskCoef() && dimensions.isTime(attribute.getDimensionId()))
        .map(VehicleClass.Attribute::getTaskCoef)
        .reduce(1f, (earlier, later) -> later);
  }
}
