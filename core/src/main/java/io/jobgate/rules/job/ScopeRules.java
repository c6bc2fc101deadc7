package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Warns of attributes that can have no effect, because of the vehicles that they are for. */
final class ScopeRules {
  private ScopeRules() {}

  static void check(Job job, TaskRole role, Findings findings) {
    List<Job.Task.Attribute> attributes = role.task(job).getAttributesList();
    if (job.hasVehicleRelations()) {
      checkBarred(attributes, job.getVehicleRelations(), role, findings);
    }
    if (mayShareADimension(attributes)) {
      checkShadowed(attributes, role, findings);
    }
  }

  private static void checkBarred(
      List<Job.Task.Attribute> attributes,
      Job.VehicleRelation relation,
      TaskRole role,
      Findings findings) {
    if (!relation.hasType() || findings.isDamaged("vehicleRelations")) {
      return;
    }
    if (relation.getVehicleIdsCount() > 0
        && relation.getVehicleIdsList().stream().allMatch(IdRules::isBlank)) {
      return;
    }
    Predicate<String> allowed = null;
    for (int i = 0; i < attributes.size(); i++) {
      List<String> vehicles = namedVehicles(attributes.get(i));
      if (vehicles.isEmpty() || hasUnknownScope(role, i, findings)) {
        continue;
      }
      if (allowed == null) {
        allowed = Relation.of(relation)::allows;
      }
      if (vehicles.stream().noneMatch(allowed)) {
        String others = vehicles.size() == 1 ? "" : " and " + plural(vehicles.size() - 1, "other");
        findings.add(
            Rule.ATTRIBUTE_NEVER_APPLIES,
            role.attributePath(i),
            "attribute is only for "
                + quote(vehicles.get(0))
                + others
                + ", which the relation bars");
      }
    }
  }

  /** Spares the usual task, with a few attributes on different dimensions, from the full check. */
  private static boolean mayShareADimension(List<Job.Task.Attribute> attributes) {
    if (attributes.size() > 8) {
      return true;
    }
    for (int i = 1; i < attributes.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (attributes.get(i).getDimensionId().equals(attributes.get(j).getDimensionId())) {
          return true;
        }
      }
    }
    return false;
  }

  private static void checkShadowed(
      List<Job.Task.Attribute> attributes, TaskRole role, Findings findings) {
    Map<String, Coverage> quantities = new HashMap<>();
    Map<String, Coverage> windows = new HashMap<>();
    var shadowed = new BitSet();
    for (int i = attributes.size() - 1; i >= 0; i--) {
      Job.Task.Attribute attribute = attributes.get(i);
      String dimension = attribute.getDimensionId();
      List<String> vehicles = namedVehicles(attribute);
      boolean namesOnlyBlanks = vehicles.isEmpty() && attribute.getVehicleIdsCount() > 0;
      if (IdRules.isBlank(dimension) || namesOnlyBlanks || hasUnknownScope(role, i, findings)) {
        continue;
      }
      boolean setsQuantity = attribute.hasQuantity() && Float.isFinite(attribute.getQuantity());
      boolean setsWindows = attribute.getWindowsList().stream().anyMatch(WindowRules::isSound);
      boolean quantityCounts =
          setsQuantity
              && quantities.computeIfAbsent(dimension, id -> new Coverage()).extend(vehicles);
      boolean windowsCount =
          setsWindows && windows.computeIfAbsent(dimension, id -> new Coverage()).extend(vehicles);
      shadowed.set(i, (setsQuantity || setsWindows) && !quantityCounts && !windowsCount);
    }
    shadowed.stream()
        .forEach(
            i ->
                findings.add(
                    Rule.ATTRIBUTE_SHADOWED,
                    role.attributePath(i),
                    "later attributes on "
                        + quote(attributes.get(i).getDimensionId())
                        + " replace all that this one sets"));
  }

  private static List<String> namedVehicles(Job.Task.Attribute attribute) {
    return attribute.getVehicleIdsCount() == 0
        ? List.of()
        : attribute.getVehicleIdsList().stream().filter(id -> !IdRules.isBlank(id)).toList();
  }

  private static boolean hasUnknownScope(TaskRole role, int index, Findings findings) {
    return findings.anyUnread() && findings.isDamaged(role.attributePath(index) + ".vehicleIds");
  }

  /** The vehicles for which later attributes already give a value. */
  private static final class Coverage {
    private final Set<String> named = new HashSet<>();
    private boolean all;

    /** Adds the vehicles, and returns whether any was new. An empty list means all vehicles. */
    boolean extend(List<String> vehicles) {
      if (all) {
        return false;
      }
      all = vehicles.isEmpty();
      return all || named.addAll(vehicles);
    }
  }
}
