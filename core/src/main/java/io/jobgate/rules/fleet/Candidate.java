package io.jobgate.rules.fleet;

import io.jobgate.plan.Fleet;
import io.jobgate.plan.VehicleKind;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle that a job's relation allows, with what the job asks of it.
 *
 * @param vehicleId null where it stands for all of its group that the job does not name
 */
record Candidate(Fleet.Group group, @Nullable String vehicleId, Demand demand) {
  double load(VehicleKind.Capacity capacity) {
    return demand.load(capacity);
  }

  boolean carries() {
    for (VehicleKind.Capacity capacity : group.kind().capacities()) {
      if (!demand.isWithin(capacity)) {
        return false;
      }
    }
    return true;
  }

  double shortfall(VehicleKind.Shift shift) {
    return demand.shortfall(shift, group.kind().timeCoef());
  }

  double serviceTime() {
    return demand.serviceTime(group.kind().timeCoef());
  }

  boolean addWorkableDays(BitSet days) {
    return demand.addWorkableDays(group.kind().hours(), days);
  }
}
