package io.jobgate.examples.solver;

import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.InternalDimension;
import io.jobgate.ndd.Location;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.ndd.TransitSet;
import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.VehicleClass;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Travel times: a class's transit sets, layer over layer, or else a straight line at 40 km/h. */
final class Travel {
  /** Where a vehicle without shifts starts and ends. It is next to everything. */
  static final String ANYWHERE = "";

  private static final double NO_ROAD = 1e7;
  private static final double KILOMETRES_A_DEGREE = 111.2;
  private static final double SECONDS_A_KILOMETRE = 90;

  private final Map<String, Geocode> geocodes = new HashMap<>();
  private final Map<String, Map<String, Map<String, Float>>> matrices = new HashMap<>();
  private final Map<String, List<VehicleClass.Attribute>> layersByClass = new HashMap<>();
  private final double secondsAUnit;
  private final String firstClassId;

  Travel(Model plan) {
    firstClassId = plan.getVehiclesList().stream().map(Vehicle::getClassId).findFirst().orElse("");
    InternalDimension time = plan.getDimensions().getTimeConfig();
    secondsAUnit =
        switch (time.getMeasurementUnit()) {
          case MINUTES -> 60;
          case HOURS -> 3600;
          case DAYS -> 86_400;
          default -> 1;
        };
    plan.getLocationsList().stream()
        .filter(Location::hasGeocode)
        .forEach(location -> geocodes.put(location.getId(), location.getGeocode()));
    for (TransitGenerator generator : plan.getTransitGeneratorsList()) {
      for (TransitSet.TransitValue pair : generator.getTransitSet().getTransitsList()) {
        matrices
            .computeIfAbsent(generator.getId(), id -> new HashMap<>())
            .computeIfAbsent(pair.getFromId(), id -> new HashMap<>())
            .put(pair.getToId().intern(), pair.getValue());
      }
    }
    for (VehicleClass each : plan.getVehicleClassesList()) {
      layersByClass.put(
          each.getId(),
          each.getAttributesList().stream()
              .filter(
                  layer ->
                      layer.getDimensionId().equals(time.getId())
                          && !layer.getTransitGeneratorId().isEmpty())
              .toList());
    }
  }

  /** For telling near from far, whatever the vehicle. */
  double typicalTime(String from, String to) {
    return time(firstClassId, from, to);
  }

  double time(String classId, String from, String to) {
    List<VehicleClass.Attribute> layers = layersByClass.getOrDefault(classId, List.of());
    if (layers.isEmpty() || from.equals(to) || from.equals(ANYWHERE) || to.equals(ANYWHERE)) {
      return 0;
    }
    for (int i = layers.size() - 1; i >= 0; i--) {
      Map<String, Map<String, Float>> matrix = matrices.get(layers.get(i).getTransitGeneratorId());
      Number value =
          matrix == null
              ? (Number) straightLine(from, to)
              : matrix.getOrDefault(from, Map.of()).get(to);
      if (value != null) {
        return value.doubleValue()
            * (layers.get(i).hasTransitCoef() ? layers.get(i).getTransitCoef() : 1);
      }
    }
    return NO_ROAD;
  }

  private double straightLine(String fromId, String toId) {
    Geocode from = geocodes.get(fromId);
    Geocode to = geocodes.get(toId);
    if (from == null || to == null) {
      return 0;
    }
    double east =
        (to.getLongitude() - from.getLongitude()) * Math.cos(Math.toRadians(from.getLatitude()));
    return Math.hypot(east, to.getLatitude() - from.getLatitude())
        * KILOMETRES_A_DEGREE
        * SECONDS_A_KILOMETRE
        / secondsAUnit;
  }
}
