package io.jobgate.plan;

import io.jobgate.ndd.VehicleClass;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Where a vehicle class takes its travel on one dimension from.
 *
 * @param generatorIds in the class's order, in which a later one overwrites earlier ones pair by
 *     pair
 * @param coef the smallest factor that the class puts on this travel
 */
public record Layers(List<String> generatorIds, float coef) {
  public static Layers of(VehicleClass vehicleClass, Predicate<String> isDimension) {
    List<String> generatorIds = new ArrayList<>();
    float coef = Float.POSITIVE_INFINITY;
    for (VehicleClass.Attribute attribute : vehicleClass.getAttributesList()) {
      if (!isDimension.test(attribute.getDimensionId())) {
        continue;
      }
      boolean isLayer = !attribute.getTransitGeneratorId().isEmpty();
      if (isLayer) {
        generatorIds.add(attribute.getTransitGeneratorId());
      }
      if (isLayer || attribute.hasTransitCoef()) {
        coef = Math.min(coef, attribute.hasTransitCoef() ? attribute.getTransitCoef() : 1);
      }
    }
    // Release 0.1.0 stored negative factors.
    return new Layers(List.copyOf(generatorIds), generatorIds.isEmpty() ? 1 : Math.max(0, coef));
  }
}
