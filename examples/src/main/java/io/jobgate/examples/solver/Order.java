package io.jobgate.examples.solver;

import static java.util.stream.Collectors.toSet;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.Vehicle;
import io.jobgate.v1.Load;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.VehicleVariant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A job as this solver sees it, taken from jobgate's enrichment.
 *
 * @param vehicleIds those that may serve it with these tasks and loads
 */
record Order(ValidatedJob validated, List<Task> tasks, List<Load> loads, Set<String> vehicleIds) {
  /**
   * jsprit gives a job the same values on every vehicle, so it keeps to one variant: the common one
   * if it can.
   */
  static Order of(ValidatedJob job, Model plan) {
    Job.VehicleRelation relation = job.getEligibleVehicles();
    Set<String> listed = Set.copyOf(relation.getVehicleIdsList());
    Set<String> eligible =
        plan.getVehiclesList().stream()
            .map(Vehicle::getId)
            .filter(
                id ->
                    !job.hasEligibleVehicles()
                        || listed.contains(id)
                            == (relation.getType() == Job.VehicleRelation.Type.INCLUSIVE))
            .collect(toSet());
    Set<String> common = new HashSet<>(eligible);
    job.getVehicleVariantsList()
        .forEach(variant -> variant.getVehicleIdsList().forEach(common::remove));
    for (VehicleVariant variant : job.getVehicleVariantsList()) {
      Set<String> own =
          variant.getVehicleIdsList().stream().filter(eligible::contains).collect(toSet());
      if (common.isEmpty() && !own.isEmpty()) {
        return new Order(job, variant.getTasksList(), variant.getLoadsList(), own);
      }
    }
    return new Order(job, job.getTasksList(), job.getLoadsList(), common);
  }

  String id() {
    return validated.getJob().getId();
  }

  String locationOf(Task task) {
    Job job = validated.getJob();
    return (task.getTaskId().equals(job.getPickupTask().getTaskId())
            ? job.getPickupTask()
            : job.getDropoffTask())
        .getLocationId();
  }

  String lastLocation() {
    return locationOf(tasks.get(tasks.size() - 1));
  }
}
