package io.jobgate.rules;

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
  /** The load on one of the vehicle's capacities. */
  double load(VehicleKind.Capacity capacity) {
    return Math.abs((double) demand.cargo(capacity.dimensionId()).peak() * capacity.coef());
  }

  boolean carries() {
    for (VehicleKind.Capacity capacity : group.kind().capacities()) {
      if (!Rounding.isWithin(load(capacity), capacity.most())) {
        return false;
      }
    }
    return true;
  }

  /** By how much the tasks, done in order and as early as may be, miss the shift; 0 if they fit. */
  double shortfall(VehicleKind.Shift shift) {
    double time = shift.start();
    for (int i = 0; i < demand.stops().size(); i++) {
      Demand.Stop stop = demand.stops().get(i);
      if (!Rounding.isWithin(time, stop.windows().lastClosing())) {
        return time - stop.windows().lastClosing() + serviceTime();
      }
      time =
          stop.windows().arrivalFrom(time) + (double) stop.serviceTime() * group.kind().timeCoef();
    }
    return Rounding.isWithin(time, shift.end()) ? 0 : time - shift.end();
  }

  double serviceTime() {
    return Math.max(
        0,
        demand.stops().stream().mapToDouble(Demand.Stop::serviceTime).sum()
            * group.kind().timeCoef());
  }

  /** Adds the days on which it has a shift that fits, and tells whether it has any such shift. */
  boolean addWorkableDays(BitSet days) {
    boolean any = false;
    for (VehicleKind.Shift shift : group.kind().shifts()) {
      if (shortfall(shift) == 0) {
        days.or(shift.days());
        any = true;
      }
    }
    return any;
  }
}
