package io.jobgate.plan;

import static java.util.Objects.requireNonNull;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Vehicle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A plan's vehicles, grouped by kind so that a job's cost does not grow with their number. */
public final class Fleet {
  /** The vehicles of one kind, by id. {@code index} is the group's place in {@link #groups}. */
  public record Group(int index, VehicleKind kind, List<String> vehicleIds) {}

  /** The groups, by index, that agree with the example in some part of their kind. */
  public record Alike(Group example, BitSet groups) {}

  private final List<Group> groups;
  private final List<Alike> byCapacities;
  private final List<Alike> byHours;
  private final Map<String, Group> byVehicle = new HashMap<>();
  private final SimilarIds similar = new SimilarIds(byVehicle::keySet);
  private final Memo<BitSet, Optional<byte[]>> relations = new Memo<>();

  Fleet(Collection<Vehicle> vehicles, Function<Vehicle, VehicleKind> kindOf) {
    Map<VehicleKind, Group> byKind = new LinkedHashMap<>();
    for (Vehicle vehicle : vehicles) {
      Group group =
          byKind.computeIfAbsent(
              kindOf.apply(vehicle), kind -> new Group(byKind.size(), kind, new ArrayList<>()));
      group.vehicleIds().add(vehicle.getId());
      byVehicle.put(vehicle.getId(), group);
    }
    groups = new ArrayList<>(byKind.values());
    byCapacities = alikeIn(VehicleKind::capacities);
    byHours = alikeIn(kind -> List.of(kind.shifts(), kind.timeCoef()));
  }

  private List<Alike> alikeIn(Function<VehicleKind, Object> part) {
    Map<Object, Alike> byPart = new LinkedHashMap<>();
    for (Group group : groups) {
      byPart
          .computeIfAbsent(part.apply(group.kind()), key -> new Alike(group, new BitSet()))
          .groups()
          .set(group.index());
    }
    return new ArrayList<>(byPart.values());
  }

  public int size() {
    return byVehicle.size();
  }

  public List<Group> groups() {
    return groups;
  }

  /** A fleet has far fewer sizes, and far fewer working hours, than kinds. */
  public List<Alike> byCapacities() {
    return byCapacities;
  }

  public List<Alike> byHours() {
    return byHours;
  }

  public @Nullable Group groupOf(String vehicleId) {
    return byVehicle.get(vehicleId);
  }

  public List<String> similarTo(String vehicleId) {
    return similar.to(vehicleId);
  }

  /**
   * A set of vehicles encoded in the shorter of a relation's two forms; empty where it is the whole
   * fleet.
   *
   * @param whole the groups that are in it, but for the exceptions
   * @param exceptions for single vehicles of the fleet, whether each is in it
   */
  public Optional<byte[]> relation(BitSet whole, Map<String, Boolean> exceptions) {
    return exceptions.isEmpty()
        ? relations.get(whole, key -> list(key, Map.of()))
        : list(whole, exceptions);
  }

  private Optional<byte[]> list(BitSet whole, Map<String, Boolean> exceptions) {
    int members = whole.stream().map(index -> groups.get(index).vehicleIds().size()).sum();
    for (Map.Entry<String, Boolean> exception : exceptions.entrySet()) {
      members +=
          Boolean.compare(
              exception.getValue(), whole.get(requireNonNull(groupOf(exception.getKey())).index()));
    }
    if (members == size()) {
      return Optional.empty();
    }
    boolean inclusive = members <= size() - members;
    List<String> ids = new ArrayList<>();
    for (Group group : groups) {
      if (whole.get(group.index()) == inclusive) {
        ids.addAll(group.vehicleIds());
      }
    }
    ids.removeIf(exceptions::containsKey);
    exceptions.forEach(
        (id, member) -> {
          if (member == inclusive) {
            ids.add(id);
          }
        });
    Collections.sort(ids);
    return Optional.of(
        Job.VehicleRelation.newBuilder()
            .setType(
                inclusive ? Job.VehicleRelation.Type.INCLUSIVE : Job.VehicleRelation.Type.EXCLUSIVE)
            .addAllVehicleIds(ids)
            .build()
            .toByteArray());
  }
}
