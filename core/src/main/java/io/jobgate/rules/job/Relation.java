package io.jobgate.rules.job;

import io.jobgate.ndd.Job;
import java.util.LinkedHashSet;
import java.util.Set;

/** Tells which vehicles a job's vehicle relation allows. */
public record Relation(boolean inclusive, Set<String> listed) {
  static final Relation ANY_VEHICLE = new Relation(false, Set.of());

  static Relation of(Job.VehicleRelation relation) {
    return new Relation(
        relation.getType() == Job.VehicleRelation.Type.INCLUSIVE,
        new LinkedHashSet<>(relation.getVehicleIdsList()));
  }

  public static Relation of(Job job) {
    return job.hasVehicleRelations() ? of(job.getVehicleRelations()) : ANY_VEHICLE;
  }

  public boolean allows(String vehicleId) {
    return listed.contains(vehicleId) == inclusive;
  }
}
