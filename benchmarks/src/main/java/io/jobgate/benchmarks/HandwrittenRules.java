package io.jobgate.benchmarks;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import io.jobgate.ndd.Window;
import java.util.List;

/** The rules in plain Java, as a team would write them without jobgate or protovalidate. */
final class HandwrittenRules implements BaselineRules {
  @Override
  public ByteString check(byte[] binary) throws InvalidProtocolBufferException, Refusal {
    Job job = Job.parseFrom(binary);
    checkId(job.getIdBytes());
    require(
        Float.isFinite(job.getPenalty()) && job.getPenalty() > 0, "the penalty is not positive");
    require(job.hasPickupTask() || job.hasDropoffTask(), "no task");
    if (job.hasPickupTask()) {
      checkTask(job.getPickupTask());
    }
    if (job.hasDropoffTask()) {
      checkTask(job.getDropoffTask());
    }
    if (job.hasPickupTask() && job.hasDropoffTask()) {
      Job.Task pickup = job.getPickupTask();
      Job.Task dropoff = job.getDropoffTask();
      require(!pickup.getTaskIdBytes().equals(dropoff.getTaskIdBytes()), "both tasks have one id");
      require(
          !pickup.getTripConstraintsList().contains(Job.Task.TripConstraint.LAST)
              && !dropoff.getTripConstraintsList().contains(Job.Task.TripConstraint.FIRST),
          "the pickup is LAST or the dropoff FIRST");
    }
    if (job.hasVehicleRelations()) {
      Job.VehicleRelation relation = job.getVehicleRelations();
      require(
          relation.getType() != Job.VehicleRelation.Type.INCLUSIVE
              || relation.getVehicleIdsCount() > 0,
          "INCLUSIVE of no vehicle");
      checkVehicleIds(relation.getVehicleIdsList());
    }
    checkProfile(job.getProfile());
    return job.getIdBytes();
  }

  private static void checkTask(Job.Task task) throws Refusal {
    checkId(task.getTaskIdBytes());
    checkId(task.getLocationIdBytes());
    require(task.getAttributesCount() <= 1000, "too many attributes");
    for (Job.Task.Attribute attribute : task.getAttributesList()) {
      checkId(attribute.getDimensionIdBytes());
      require(Float.isFinite(attribute.getQuantity()), "a quantity is not finite");
      require(
          attribute.getQuantity() >= 0 || !attribute.getDimensionId().equals("time"),
          "negative service time");
      require(attribute.getWindowsCount() <= 1000, "too many windows");
      for (Window window : attribute.getWindowsList()) {
        checkWindow(window);
      }
      checkVehicleIds(attribute.getVehicleIdsList());
    }
  }

  private static void checkWindow(Window window) throws Refusal {
    require(
        Float.isFinite(window.getStart()) && Float.isFinite(window.getEnd()),
        "a window is not finite");
    require(window.getStart() <= window.getEnd(), "the window starts after its end");
    require(
        (!window.hasSlackCostCoef() || window.getSlackCostCoef() >= 0)
            && (!window.hasTardyCostCoef() || window.getTardyCostCoef() >= 0),
        "a window's cost is negative");
    require(
        window.getSlackMax() >= -1 && window.getTardyMax() >= -1, "a window's limit is below -1");
  }

  private static void checkProfile(Profile profile) throws Refusal {
    require(profile.getAllowableCyclesCount() <= 1000, "too many cycles");
    if (profile.getFrequencyType() == Profile.eFrequency.CUSTOM) {
      require(profile.getAllowableCyclesCount() > 0, "CUSTOM needs cycles");
      int days = profile.getAllowableCycles(0).getVisitProfileCount();
      for (Profile.customCycle cycle : profile.getAllowableCyclesList()) {
        require(cycle.getVisitProfileCount() == days, "the cycles differ in length");
        require(cycle.getVisitProfileList().contains(true), "a cycle has no visit");
      }
    }
  }

  private static void checkVehicleIds(List<String> ids) throws Refusal {
    require(ids.size() <= 10_000, "too many vehicle ids");
    require(!ids.contains(""), "a vehicle id is empty");
  }

  private static void checkId(ByteString id) throws Refusal {
    require(!id.isEmpty() && id.size() <= 1024, "an id is empty or too long");
  }

  private static void require(boolean holds, String fault) throws Refusal {
    if (!holds) {
      throw new Refusal(fault);
    }
  }
}
