package io.jobgate.enrich;

import com.google.protobuf.ByteString;
import io.jobgate.codec.WireBuffer;
import io.jobgate.finding.Limits;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Locations;
import io.jobgate.rules.fleet.Demand;
import io.jobgate.rules.fleet.Demands;
import io.jobgate.rules.fleet.FleetEligibility;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.v1.JobKind;
import io.jobgate.v1.Load;
import io.jobgate.v1.Source;
import io.jobgate.v1.Task;
import io.jobgate.v1.TimeWindow;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.VehicleVariant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link ValidatedJob} straight to bytes. The job, its day patterns and its vehicles are
 * most of it, and are copied in as they are. The result is what protobuf's own builders would give.
 */
public final class Enricher {
  /** Enough for the usual tasks, loads and source. */
  private static final int DERIVED_BYTES = 256;

  private final Job job;
  private final Locations locations;
  private final WireBuffer out;

  private Enricher(Job job, Locations locations, int capacity) {
    this.job = job;
    this.locations = locations;
    this.out = new WireBuffer(capacity);
  }

  /** Stops adding variants once the result is past the limit, as they can grow quadratically. */
  public static byte[] encode(
      Job job,
      ByteString binary,
      Demands demands,
      FleetEligibility eligibility,
      Locations locations,
      Report warnings,
      @Nullable Source source) {
    byte[] visits = eligibility.visits() == null ? null : eligibility.visits().encoded();
    int capacity =
        binary.size() + length(visits) + length(eligibility.eligibleVehicles()) + DERIVED_BYTES;
    var enricher = new Enricher(job, locations, capacity);
    WireBuffer out = enricher.out;
    out.putBytes(ValidatedJob.JOB_FIELD_NUMBER, binary);
    out.putVarint(ValidatedJob.KIND_FIELD_NUMBER, kind(job).getNumber());
    enricher.tasksAndLoads(
        demands.common(), ValidatedJob.TASKS_FIELD_NUMBER, ValidatedJob.LOADS_FIELD_NUMBER);
    for (Variants.Group group : Variants.of(demands)) {
      if (out.size() <= Limits.VALUE_BYTES) {
        enricher.variant(group);
      }
    }
    if (visits != null) {
      out.putBytes(ValidatedJob.VISITS_FIELD_NUMBER, visits);
    }
    if (eligibility.eligibleVehicles() != null) {
      out.putBytes(ValidatedJob.ELIGIBLE_VEHICLES_FIELD_NUMBER, eligibility.eligibleVehicles());
    }
    for (int i = 0; i < warnings.findings().size(); i++) {
      out.putBytes(ValidatedJob.WARNINGS_FIELD_NUMBER, warnings.findings().get(i).toByteArray());
    }
    if (source != null) {
      out.putBytes(ValidatedJob.SOURCE_FIELD_NUMBER, source.toByteArray());
    }
    if (warnings.omitted() > 0) {
      out.putVarint(ValidatedJob.OMITTED_WARNINGS_FIELD_NUMBER, warnings.omitted());
    }
    return out.toByteArray();
  }

  private static JobKind kind(Job job) {
    if (job.hasPickupTask()) {
      return job.hasDropoffTask() ? JobKind.JOB_KIND_PICKUP_AND_DROPOFF : JobKind.JOB_KIND_PICKUP;
    }
    return JobKind.JOB_KIND_DROPOFF;
  }

  private void variant(Variants.Group group) {
    int variant = out.open(ValidatedJob.VEHICLE_VARIANTS_FIELD_NUMBER);
    group.vehicleIds().forEach(id -> out.putString(VehicleVariant.VEHICLE_IDS_FIELD_NUMBER, id));
    tasksAndLoads(
        group.demand(), VehicleVariant.TASKS_FIELD_NUMBER, VehicleVariant.LOADS_FIELD_NUMBER);
    out.close(variant);
  }

  private void tasksAndLoads(Demand demand, int tasksField, int loadsField) {
    List<TaskRole> roles = TaskRole.of(job);
    for (int i = 0; i < roles.size(); i++) {
      task(tasksField, roles.get(i).task(job), demand.stops().get(i));
    }
    for (Map.Entry<String, Demand.Cargo> cargo : demand.loads().entrySet()) {
      int load = out.open(loadsField);
      out.putString(Load.DIMENSION_ID_FIELD_NUMBER, cargo.getKey());
      unlessZero(Load.PEAK_FIELD_NUMBER, cargo.getValue().peak());
      unlessZero(Load.NET_FIELD_NUMBER, cargo.getValue().net());
      out.close(load);
    }
  }

  private void task(int field, Job.Task written, Demand.Stop stop) {
    int task = out.open(field);
    out.putString(Task.TASK_ID_FIELD_NUMBER, written.getTaskId());
    byte[] geocode = locations.geocode(written.getLocationId());
    if (geocode.length > 0) {
      out.putBytes(Task.GEOCODE_FIELD_NUMBER, geocode);
    }
    unlessZero(Task.SERVICE_TIME_FIELD_NUMBER, stop.serviceTime());
    for (int i = 0; i < stop.windows().count(); i++) {
      int window = out.open(Task.TIME_WINDOWS_FIELD_NUMBER);
      unlessZero(TimeWindow.START_FIELD_NUMBER, stop.windows().start(i));
      unlessZero(TimeWindow.END_FIELD_NUMBER, stop.windows().end(i));
      out.close(window);
    }
    out.close(task);
  }

  /** As proto3 does. */
  private void unlessZero(int field, float value) {
    if (Float.floatToRawIntBits(value) != 0) {
      out.putFloat(field, value);
    }
  }

  private static int length(byte @Nullable [] part) {
    return part == null ? 0 : part.length;
  }
}
