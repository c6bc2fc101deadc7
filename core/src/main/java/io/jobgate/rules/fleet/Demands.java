package io.jobgate.rules.fleet;

import io.jobgate.ndd.Job;
import io.jobgate.plan.Dimensions;
import io.jobgate.rules.job.TaskRole;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A job's demand on each vehicle. Of the attributes on a dimension that apply to a vehicle, the
 * last with a quantity gives the quantity, and the last with windows gives the windows.
 *
 * @param common for a vehicle that no attribute names
 * @param named for the others, in the order in which the job first names them
 */
public record Demands(Demand common, Map<String, Demand> named) {
  /** Resolves a job that passed the job rules, in time linear in its size. */
  public static Demands of(Job job, Dimensions dimensions) {
    List<TaskRole> roles = TaskRole.of(job);
    var common = new Draft(roles.size());
    Map<String, Draft> named = new LinkedHashMap<>();
    int order = 0;
    for (int stop = 0; stop < roles.size(); stop++) {
      for (Job.Task.Attribute attribute : roles.get(stop).task(job).getAttributesList()) {
        boolean isTime = dimensions.isTime(attribute.getDimensionId());
        if (!isTime && !dimensions.isCapacity(attribute.getDimensionId())) {
          continue;
        }
        Windows windows =
            isTime && attribute.getWindowsCount() > 0
                ? Windows.of(attribute.getWindowsList(), attribute.getDimensionId(), dimensions)
                : Windows.ANY_TIME;
        var setting = new Setting(++order, attribute, windows);
        if (attribute.getVehicleIdsCount() == 0) {
          common.apply(stop, isTime, setting);
        }
        for (String vehicleId : attribute.getVehicleIdsList()) {
          named
              .computeIfAbsent(vehicleId, id -> new Draft(roles.size()))
              .apply(stop, isTime, setting);
        }
      }
    }
    SortedMap<String, Demand.Cargo> loads = new TreeMap<>();
    common.addLoads(roles, common, Map.of(), loads);
    var demand = new Demand(common.stops(common), loads, Map.of());
    if (named.isEmpty()) {
      return new Demands(demand, Map.of());
    }
    Map<String, Demand> demands = new LinkedHashMap<>();
    named.forEach(
        (id, draft) -> {
          Map<String, Demand.Cargo> changed = new HashMap<>();
          draft.addLoads(roles, common, loads, changed);
          demands.put(id, new Demand(draft.stops(common), loads, changed));
        });
    return new Demands(demand, demands);
  }

  public Demand on(String vehicleId) {
    return named.getOrDefault(vehicleId, common);
  }

  /** An attribute and its position in the job. A later attribute overrides an earlier one. */
  private record Setting(int order, Job.Task.Attribute attribute, Windows windows) {
    static final Setting NONE =
        new Setting(0, Job.Task.Attribute.getDefaultInstance(), Windows.ANY_TIME);

    Setting orLater(Setting other) {
      return other.order > order ? other : this;
    }
  }

  /** The last settings made for one vehicle by name, or for all, at each stop. */
  private static final class Draft {
    private final Setting[] serviceTimes;
    private final Setting[] windows;
    private final Map<String, Setting[]> quantities = new HashMap<>(4);

    Draft(int stops) {
      serviceTimes = unset(stops);
      windows = unset(stops);
    }

    private static Setting[] unset(int stops) {
      var settings = new Setting[stops];
      Arrays.fill(settings, Setting.NONE);
      return settings;
    }

    void apply(int stop, boolean isTime, Setting setting) {
      Job.Task.Attribute attribute = setting.attribute();
      if (attribute.hasQuantity()) {
        Setting[] settings =
            isTime
                ? serviceTimes
                : quantities.computeIfAbsent(
                    attribute.getDimensionId(), id -> unset(windows.length));
        settings[stop] = setting;
      }
      if (isTime && attribute.getWindowsCount() > 0) {
        windows[stop] = setting;
      }
    }

    List<Demand.Stop> stops(Draft common) {
      List<Demand.Stop> stops = new ArrayList<>(windows.length);
      for (int stop = 0; stop < windows.length; stop++) {
        stops.add(
            new Demand.Stop(
                serviceTimes[stop].orLater(common.serviceTimes[stop]).attribute().getQuantity(),
                windows[stop].orLater(common.windows[stop]).windows()));
      }
      return stops;
    }

    /** Adds the loads that differ from {@code known}. */
    void addLoads(
        List<TaskRole> roles,
        Draft common,
        Map<String, Demand.Cargo> known,
        Map<String, Demand.Cargo> loads) {
      quantities.forEach(
          (dimensionId, own) -> {
            Setting[] shared = common.quantities.getOrDefault(dimensionId, own);
            Demand.Cargo cargo = Demand.Cargo.NONE;
            for (int stop = 0; stop < own.length; stop++) {
              cargo =
                  cargo.with(
                      roles.get(stop), own[stop].orLater(shared[stop]).attribute().getQuantity());
            }
            if (!cargo.equals(known.get(dimensionId))) {
              loads.put(dimensionId, cargo);
            }
          });
    }
  }
}
