package io.jobgate.export;

import static java.util.stream.Collectors.toSet;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.Vehicle;
import io.jobgate.rules.job.TaskRole;
import java.util.List;
import java.util.Set;

/**
 * Removes the ids of vehicles that a plan lacks, which a job has only where UNKNOWN_VEHICLE is
 * softened. The job means the same as before to every vehicle of the plan.
 */
final class UnknownVehicles {
  private final Set<String> known;

  UnknownVehicles(Model references) {
    known = references.getVehiclesList().stream().map(Vehicle::getId).collect(toSet());
  }

  boolean areNamedBy(Job job) {
    for (TaskRole role : TaskRole.of(job)) {
      for (Job.Task.Attribute attribute : role.task(job).getAttributesList()) {
        if (!known.containsAll(attribute.getVehicleIdsList())) {
          return true;
        }
      }
    }
    return !known.containsAll(job.getVehicleRelations().getVehicleIdsList());
  }

  Job removeFrom(Job job) {
    if (!areNamedBy(job)) {
      return job;
    }
    Job.Builder result = job.toBuilder();
    if (job.hasPickupTask()) {
      result.setPickupTask(removeFrom(job.getPickupTask()));
    }
    if (job.hasDropoffTask()) {
      result.setDropoffTask(removeFrom(job.getDropoffTask()));
    }
    if (job.hasVehicleRelations()) {
      List<String> ids = knownAmong(job.getVehicleRelations().getVehicleIdsList());
      // No INCLUSIVE list ends up empty in a request, since its job fails NO_ELIGIBLE_VEHICLE.
      if (ids.isEmpty()
          && job.getVehicleRelations().getType() == Job.VehicleRelation.Type.EXCLUSIVE) {
        result.clearVehicleRelations();
      } else {
        result.getVehicleRelationsBuilder().clearVehicleIds().addAllVehicleIds(ids);
      }
    }
    return result.build();
  }

  private Job.Task removeFrom(Job.Task task) {
    Job.Task.Builder result = task.toBuilder().clearAttributes();
    for (Job.Task.Attribute attribute : task.getAttributesList()) {
      List<String> ids = knownAmong(attribute.getVehicleIdsList());
      // An attribute that lost all its ids would apply to every vehicle, so it goes too.
      if (!ids.isEmpty() || attribute.getVehicleIdsCount() == 0) {
        result.addAttributes(attribute.toBuilder().clearVehicleIds().addAllVehicleIds(ids));
      }
    }
    return result.build();
  }

  private List<String> knownAmong(List<String> ids) {
    return ids.stream().filter(known::contains).toList();
  }
}
