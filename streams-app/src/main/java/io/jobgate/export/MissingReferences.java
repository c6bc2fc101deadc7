package io.jobgate.export;

import static io.jobgate.finding.MessageText.quote;

import io.jobgate.ndd.Location;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.VehicleClass;
import io.jobgate.plan.Dimensions;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds the parts that a Model lacks, and the ids that it names but does not define. Entries arrive
 * one by one, so only the whole plan can be checked.
 */
final class MissingReferences {
  /** The solver has these, so a plan names them without declaring them. */
  private static final Set<String> BUILT_IN_GENERATORS =
      Set.of("roadnetwork_time", "roadnetwork_distance");

  private final Set<ReferenceKey> keys = new HashSet<>();
  private final Dimensions dimensions;
  private final Set<String> gaps = new LinkedHashSet<>();

  private MissingReferences(Model model, Dimensions dimensions) {
    this.dimensions = dimensions;
    for (ReferenceKind kind : ReferenceKind.values()) {
      kind.entriesOf(model).forEach(entry -> keys.add(ReferenceKey.of(kind, entry)));
    }
  }

  static List<String> of(Model model, Plan plan) {
    var finder = new MissingReferences(model, plan.dimensions());
    for (ReferenceKind needed :
        List.of(ReferenceKind.DIMENSIONS, ReferenceKind.LOCATION, ReferenceKind.VEHICLE)) {
      if (needed.entriesOf(model).isEmpty()) {
        finder.gaps.add("it has no " + needed.field().getName());
      }
    }
    model.getLocationsList().forEach(finder::check);
    model.getVehiclesList().forEach(finder::check);
    model.getVehicleClassesList().forEach(finder::check);
    model
        .getVehicleCostClassesList()
        .forEach(
            costs ->
                costs
                    .getAttributesList()
                    .forEach(
                        each ->
                            finder.dimension(
                                "vehicleCostClass/" + costs.getId(), each.getDimensionId())));
    model
        .getTransitRulesList()
        .forEach(rule -> finder.dimension("transitRule/" + rule.getId(), rule.getDimensionId()));
    return List.copyOf(finder.gaps);
  }

  private void check(Location location) {
    String from = "location/" + location.getId();
    for (Location.Attribute attribute : location.getAttributesList()) {
      dimension(from, attribute.getDimensionId());
      if (!attribute.getVehicleId().isEmpty()) {
        entry(from, ReferenceKind.VEHICLE, attribute.getVehicleId());
      }
    }
  }

  private void check(Vehicle vehicle) {
    String from = "vehicle/" + vehicle.getId();
    entry(from, ReferenceKind.VEHICLE_CLASS, vehicle.getClassId());
    entry(from, ReferenceKind.VEHICLE_COST_CLASS, vehicle.getCostClassId());
    vehicle.getTransitRuleIdsList().forEach(id -> entry(from, ReferenceKind.TRANSIT_RULE, id));
    vehicle.getCapacitiesList().forEach(capacity -> dimension(from, capacity.getDimensionId()));
    for (Vehicle.Shift shift : vehicle.getShiftList()) {
      for (Vehicle.Task task :
          shift.hasShiftEnd()
              ? List.of(shift.getShiftStart(), shift.getShiftEnd())
              : List.of(shift.getShiftStart())) {
        entry(from, ReferenceKind.LOCATION, task.getLocationId());
        task.getAttributesList().forEach(attribute -> dimension(from, attribute.getDimensionId()));
      }
    }
  }

  private void check(VehicleClass vehicleClass) {
    String from = "vehicleClass/" + vehicleClass.getId();
    vehicleClass.getTransitRuleIdsList().forEach(id -> entry(from, ReferenceKind.TRANSIT_RULE, id));
    for (VehicleClass.Attribute attribute : vehicleClass.getAttributesList()) {
      dimension(from, attribute.getDimensionId());
      String generator = attribute.getTransitGeneratorId();
      if (!generator.isEmpty() && !BUILT_IN_GENERATORS.contains(generator)) {
        entry(from, ReferenceKind.TRANSIT_GENERATOR, generator);
      }
    }
  }

  private void entry(String from, ReferenceKind kind, String id) {
    var key = new ReferenceKey(kind, id);
    if (!keys.contains(key)) {
      gaps.add(quote(from) + " names the missing " + quote(key.toString()));
    }
  }

  private void dimension(String from, String id) {
    if (dimensions.lacks(id)) {
      gaps.add(quote(from) + " names the missing dimension " + quote(id));
    }
  }
}
