package io.jobgate.enrich;

import static io.jobgate.rules.Words.plural;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import io.jobgate.plan.Dimensions;
import io.jobgate.rules.Cycle;
import io.jobgate.rules.Demand;
import io.jobgate.rules.Demands;
import io.jobgate.rules.Findings;
import io.jobgate.rules.Leg;
import io.jobgate.rules.Limits;
import io.jobgate.rules.Report;
import io.jobgate.rules.Rule;
import io.jobgate.v1.JobKind;
import io.jobgate.v1.Load;
import io.jobgate.v1.Source;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.VehicleVariant;
import io.jobgate.v1.Visits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Derives what stands beside a job in its {@link ValidatedJob}. */
public final class Enricher {
  private Enricher() {}

  /** Takes a job that passed the job rules. */
  public static Verdict assess(Job job, Findings findings, @Nullable Source source) {
    Demands demands = Demands.of(job, Dimensions.ASSUMED);
    Report report = findings.report();
    ValidatedJob.Builder validated =
        ValidatedJob.newBuilder()
            .setJob(job)
            .setKind(kind(job))
            .addAllTasks(tasks(job, demands.common()))
            .addAllLoads(loads(demands.common()))
            .addAllWarnings(report.findings())
            .setOmittedWarnings(report.omitted());
    if (job.getProfile().getFrequencyType() == Profile.eFrequency.CUSTOM) {
      validated.setVisits(customVisits(job.getProfile()));
    }
    if (source != null) {
      validated.setSource(source);
    }
    int size = 0;
    for (Variants.Group group : Variants.of(demands)) {
      VehicleVariant variant =
          VehicleVariant.newBuilder()
              .addAllVehicleIds(group.vehicleIds())
              .addAllTasks(tasks(job, group.demand()))
              .addAllLoads(loads(group.demand()))
              .build();
      validated.addVehicleVariants(variant);
      size += variant.getSerializedSize();
      if (size > Limits.VALUE_BYTES) {
        break;
      }
    }
    ValidatedJob built = validated.build();
    if (built.getSerializedSize() > Limits.VALUE_BYTES) {
      findings.add(
          Rule.TOO_LARGE,
          "",
          "with what jobgate derives, the job is past the limit of "
              + plural(Limits.VALUE_BYTES, "byte"),
          "give fewer vehicles values of their own, or use fewer windows and cycles");
      return new Verdict.Rejected(findings.report());
    }
    return new Verdict.Accepted(built, report);
  }

  private static JobKind kind(Job job) {
    if (job.hasPickupTask()) {
      return job.hasDropoffTask() ? JobKind.JOB_KIND_PICKUP_AND_DROPOFF : JobKind.JOB_KIND_PICKUP;
    }
    return JobKind.JOB_KIND_DROPOFF;
  }

  private static List<Task> tasks(Job job, Demand demand) {
    List<Task> tasks = new ArrayList<>(2);
    for (Leg leg : Leg.of(job)) {
      Demand.Stop stop = demand.stops().get(tasks.size());
      tasks.add(
          Task.newBuilder()
              .setTaskId(leg.task(job).getTaskId())
              .setServiceTime(stop.serviceTime())
              .addAllTimeWindows(stop.windows().merged())
              .build());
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

  private static Visits customVisits(Profile profile) {
    List<Cycle> cycles =
        profile.getAllowableCyclesList().stream().map(Cycle::of).distinct().toList();
    Visits.Builder visits = Visits.newBuilder().setPerPeriod(cycles.get(0).visits());
    cycles.forEach(cycle -> cycle.days().stream().forEach(visits.addDayPatternsBuilder()::addDays));
    return visits.build();
  }
}
