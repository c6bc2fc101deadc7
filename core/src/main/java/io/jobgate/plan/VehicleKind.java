package io.jobgate.plan;

import static java.util.Objects.requireNonNullElse;

import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.VehicleClass;
import io.jobgate.ndd.Window;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The properties that decide whether a vehicle can serve a job. Vehicles of equal kind are checked
 * once.
 *
 * @param timeCoef scales service times
 * @param shifts the distinct hours that it works
 */
public record VehicleKind(List<Capacity> capacities, float timeCoef, List<Shift> shifts) {
  /**
   * The most load on a dimension, overload allowance included, and what scales a job's quantity.
   */
  public record Capacity(String dimensionId, double most, float coef) {}

  /** Working hours, either side of which may be infinite, and the days that have them. */
  public record Shift(double start, double end, BitSet days) {}

  public HoursIndex.Hours hours() {
    return new HoursIndex.Hours(shifts, timeCoef);
  }

  static VehicleKind of(
      Vehicle vehicle,
      @Nullable VehicleClass vehicleClass,
      Dimensions dimensions,
      @Nullable WorkCalendar calendar) {
    Map<String, Float> coefs = new HashMap<>();
    float timeCoef = 1;
    for (VehicleClass.Attribute attribute :
        requireNonNullElse(vehicleClass, VehicleClass.getDefaultInstance()).getAttributesList()) {
      if (attribute.hasTaskCoef()) {
        coefs.put(attribute.getDimensionId(), attribute.getTaskCoef());
        timeCoef =
            dimensions.isTime(attribute.getDimensionId()) ? attribute.getTaskCoef() : timeCoef;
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
        new ArrayList<>(capacities.values()), timeCoef, shifts(vehicle, dimensions, calendar));
  }

  private static List<Shift> shifts(
      Vehicle vehicle, Dimensions dimensions, @Nullable WorkCalendar calendar) {
    BitSet anyDay = calendar == null ? new BitSet() : calendar.allDays();
    if (vehicle.getShiftCount() == 0) {
      return List.of(new Shift(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, anyDay));
    }
    boolean oneADay = calendar != null && vehicle.getShiftCount() == calendar.periodLength();
    Map<List<Double>, Shift> byHours = new LinkedHashMap<>();
    for (int day = 0; day < vehicle.getShiftCount(); day++) {
      Vehicle.Shift shift = vehicle.getShift(day);
      double start =
          bounds(shift.getShiftStart(), dimensions, (id, window) -> window.getStart())
              .min()
              .orElse(Double.NEGATIVE_INFINITY);
      double end =
          bounds(
                  shift.getShiftEnd(),
                  dimensions,
                  (id, window) -> (double) window.getEnd() + dimensions.lateness(id, window))
              .max()
              .orElse(Double.POSITIVE_INFINITY);
      BitSet days =
          byHours
              .computeIfAbsent(List.of(start, end), hours -> new Shift(start, end, new BitSet()))
              .days();
      if (oneADay) {
        days.set(day);
      } else {
        days.or(anyDay);
      }
    }
    return new ArrayList<>(byHours.values());
  }

  private static DoubleStream bounds(
      Vehicle.Task task, Dimensions dimensions, ToDoubleBiFunction<String, Window> bound) {
    return task.getAttributesList().stream()
        .filter(attribute -> dimensions.isTime(attribute.getDimensionId()))
        .flatMapToDouble(
            attribute ->
                attribute.getWindowsList().stream()
                    .mapToDouble(
                        window -> bound.applyAsDouble(attribute.getDimensionId(), window)));
  }
}
