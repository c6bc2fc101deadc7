package io.jobgate.enrich;

import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Locations;
import io.jobgate.rules.Demand;
import io.jobgate.rules.Demands;
import io.jobgate.rules.Fit;
import io.jobgate.rules.Leg;
import io.jobgate.rules.Limits;
import io.jobgate.v1.JobKind;
import io.jobgate.v1.Load;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.VehicleVariant;
import java.util.ArrayList;
import java.util.List;

/** Derives what stands beside a job in its {@link ValidatedJob}. */
final class Enricher {
  private Enricher() {}

  /** Stops adding variants once they alone are past the limit, as they can grow quadratically. */
  static ValidatedJob.Builder enrich(Job job, Demands demands, Fit fit, Locations locations) {
    ValidatedJob.Builder validated =
        ValidatedJob.newBuilder()
            .setJob(job)
            .setKind(kind(job))
            .addAllTasks(tasks(job, demands.common(), locations))
            .addAllLoads(loads(demands.common()));
    if (fit.visits() != null) {
      validated.setVisits(fit.visits());
    }
    if (fit.eligibleVehicles() != null) {
      validated.setEligibleVehicles(fit.eligibleVehicles());
    }
    int size = 0;
    for (Variants.Group group : Variants.of(demands)) {
      VehicleVariant variant =
          VehicleVariant.newBuilder()
              .addAllVehicleIds(group.vehicleIds())
              .addAllTasks(tasks(job, group.demand(), locations))
              .addAllLoads(loads(group.demand()))
              .build();
      validated.addVehicleVariants(variant);
      size += variant.getSerializedSize();
      if (size > Limits.VALUE_BYTES) {
        break;
      }
    }
    return validated;
  }

  private static JobKind kind(Job job) {
    if (job.hasPickupTask()) {
      return job.hasDropoffTask() ? JobKind.JOB_KIND_PICKUP_AND_DROPOFF : JobKind.JOB_KIND_PICKUP;
    }
    return JobKind.JOB_KIND_DROPOFF;
  }

  private static List<Task> tasks(Job job, Demand demand, Locations locations) {
    List<Task> tasks = new ArrayList<>(2);
    for (Leg leg : Leg.of(job)) {
      Demand.Stop stop = demand.stops().get(tasks.size());
      Task.Builder task =
          Task.newBuilder()
              .setTaskId(leg.task(job).getTaskId())
              .setServiceTime(stop.serviceTime())
              .addAllTimeWindows(stop.windows().merged());
      Geocode geocode = locations.geocode(leg.task(job).getLocationId());
      tasks.add((geocode == null ? task : task.setGeocode(geocode)).build());
    }
    return tasks;
  }

  private static List<Load> loads(Demand demand) {
    List<Load> loads = new ArrayList<>();
    demand.loads().forEach((dimensionId, cargo) -> loads.add(load(dimensionId, cargo)));
    return loads;
  }

  static Load load(String dimensionId, Demand.Cargo cargo) {
    return Load.newBuilder()
        .setDimensionId(dimensionId)
        .setPeak(cargo.peak())
        .setNet(cargo.net())
        .build();
  }
}
