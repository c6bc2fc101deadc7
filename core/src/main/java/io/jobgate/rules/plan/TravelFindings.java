package io.jobgate.rules.plan;

import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.quote;
import static java.util.Objects.requireNonNull;

import io.jobgate.finding.Level;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.VehicleClass;
import io.jobgate.plan.Layers;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.plan.TransitMatrix;
import io.jobgate.plan.Travel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Findings about a plan's transit sets. */
final class TravelFindings {
  private static final int MOST_EXAMPLES = 3;

  private record Gaps(long count, List<String> examples) {}

  private TravelFindings() {}

  static void check(ReferenceData data, PlanFindings findings) {
    Travel travel = data.travel();
    List<String> locationIds = List.copyOf(data.entries(ReferenceKind.LOCATION).keySet());
    Map<List<String>, Gaps> byLayers = new HashMap<>();
    for (VehicleClass vehicleClass : data.classesInUse()) {
      for (String dimensionId :
          vehicleClass.getAttributesList().stream()
              .map(VehicleClass.Attribute::getDimensionId)
              .distinct()
              .toList()) {
        List<String> layers = Layers.of(vehicleClass, dimensionId::equals).generatorIds();
        List<TransitMatrix> matrices = travel.matrices(layers);
        Gaps gaps =
            matrices.isEmpty()
                ? null
                : byLayers.computeIfAbsent(layers, key -> gaps(matrices, locationIds));
        if (gaps != null && gaps.count() > 0) {
          int index =
              vehicleClass.getAttributesList().stream()
                  .map(VehicleClass.Attribute::getDimensionId)
                  .toList()
                  .indexOf(dimensionId);
          findings.add(
              ReferenceKey.of(ReferenceKind.VEHICLE_CLASS, vehicleClass),
              Rule.TRANSIT_PAIRS_MISSING,
              "attributes[" + index + "]",
              "on "
                  + quote(dimensionId)
                  + ", the class's transit sets lack "
                  + plural(gaps.count(), "pair")
                  + " of the plan's "
                  + plural(locationIds.size(), "location")
                  + ", such as "
                  + String.join(", ", gaps.examples()),
              Rule.TRANSIT_PAIRS_MISSING.fix());
        }
      }
    }
  }

  /** Counts the pairs that are present, so that a sparse set among many locations stays cheap. */
  private static Gaps gaps(List<TransitMatrix> matrices, List<String> sortedIds) {
    List<int[]> positions =
        matrices.stream()
            .map(
                matrix ->
                    matrix.locationIds().stream()
                        .mapToInt(id -> Collections.binarySearch(sortedIds, id))
                        .toArray())
            .toList();
    long count = 0;
    List<String> examples = new ArrayList<>();
    var reached = new BitSet();
    for (int from = 0; from < sortedIds.size(); from++) {
      reached.clear();
      reached.set(from);
      for (int layer = 0; layer < matrices.size(); layer++) {
        int row = matrices.get(layer).indexOf(sortedIds.get(from));
        int[] position = positions.get(layer);
        if (row >= 0) {
          matrices
              .get(layer)
              .forEachFrom(
                  row,
                  (start, to, value) -> {
                    if (position[to] >= 0) {
                      reached.set(position[to]);
                    }
                  });
        }
      }
      count += sortedIds.size() - reached.cardinality();
      for (int to = reached.nextClearBit(0);
          to < sortedIds.size() && examples.size() < MOST_EXAMPLES;
          to = reached.nextClearBit(to + 1)) {
        examples.add(quote(sortedIds.get(from)) + " to " + quote(sortedIds.get(to)));
      }
    }
    return new Gaps(count, examples);
  }

  /** Warns of the negative travel that release 0.1.0 accepted. */
  static List<PlanFinding> negativeValues(ReferenceData data) {
    List<PlanFinding> found = new ArrayList<>();
    for (VehicleClass vehicleClass : data.all(ReferenceKind.VEHICLE_CLASS, VehicleClass.class)) {
      if (vehicleClass.getAttributesList().stream()
          .anyMatch(attribute -> attribute.getTransitCoef() < 0)) {
        found.add(
            negative(
                ReferenceKey.of(ReferenceKind.VEHICLE_CLASS, vehicleClass),
                "attributes",
                "a transitCoef"));
      }
    }
    for (String id : data.entries(ReferenceKind.TRANSIT_GENERATOR).keySet()) {
      TransitMatrix matrix = requireNonNull(data.generator(id)).matrix();
      if (matrix != null && matrix.hasNegativeValue()) {
        found.add(
            negative(
                new ReferenceKey(ReferenceKind.TRANSIT_GENERATOR, id),
                "transitSet",
                "a travel value"));
      }
    }
    return found;
  }

  private static PlanFinding negative(ReferenceKey key, String path, String what) {
    return PlanFinding.of(
        key.toString(),
        Rule.REFERENCE_INVALID,
        Level.WARNING,
        path,
        what + " is below zero; an earlier release stored it, and it counts as 0",
        "load the entry again with zero or more");
  }
}
