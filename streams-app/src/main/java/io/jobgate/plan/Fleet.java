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

  private final List<Group> groups;
  private final Map<String, Group> byVehicle = new HashMap<>();
  private final SimilarIds similar = new SimilarIds(byVehicle::keySet);
  private final Memo<BitSet, Optional<Encoded<Job.VehicleRelation>>> relations = new Memo<>();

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
  }

  public int size() {
    return byVehicle.size();
  }

  public List<Group> groups() {
    return groups;
  }

  public @Nullable Group groupOf(String vehicleId) {
    return byVehicle.get(vehicleId);
  }

  public List<String> similarTo(String vehicleId) {
    return similar.to(vehicleId);
  }

  /**
   * A set of vehicles in the shorter of a relation's two forms; empty where it is the whole fleet.
   *
   * @param whole the groups that are in it, but for the exceptions
   * @param exceptions for single vehicles of the fleet, whether each is in it
   */
  public Optional<Encoded<Job.VehicleRelation>> relation(
      BitSet whole, Map<String, Boolean> exceptions) {
    return exceptions.isEmpty()
        ? relations.get(whole, key -> list(key, Map.of()))
        : list(whole, exceptions);
  }

  private Optional<Encoded<Job.VehicleRelation>> list(
      BitSet whole, Map<String, Boolean> exceptions) {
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
        Encoded.of(
            Job.VehicleRelation.newBuilder()
                .setType(
                    inclusive
                        ? Job.VehicleRelation.Type.INCLUSIVE
                        : Job.VehicleRelation.Type.EXCLUSIVE)
                .addAllVehicleIds(ids)
                .build()));
  }
}
