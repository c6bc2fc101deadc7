package io.jobgate.examples.solver;

import com.graphhopper.jsprit.core.problem.Location;
import com.graphhopper.jsprit.core.problem.cost.AbstractForwardVehicleRoutingTransportCosts;
import com.graphhopper.jsprit.core.problem.driver.Driver;
import com.graphhopper.jsprit.core.problem.vehicle.Vehicle;
import org.jspecify.annotations.Nullable;

/**
 * Gives jsprit the travel time as a leg's time, cost and distance. A vehicle's type carries its
 * class's id.
 */
final class TravelCosts extends AbstractForwardVehicleRoutingTransportCosts {
  private final Travel travel;

  TravelCosts(Travel travel) {
    this.travel = travel;
  }

  @Override
  public double getTransportTime(
      Location from, Location to, double time, Driver driver, Vehicle vehicle) {
    return getDistance(from, to, time, vehicle);
  }

  @Override
  public double getTransportCost(
      Location from, Location to, double time, Driver driver, Vehicle vehicle) {
    return getDistance(from, to, time, vehicle);
  }

  /** jsprit also asks without a vehicle, to find a job's neighbours. */
  @Override
  public double getDistance(Location from, Location to, double time, @Nullable Vehicle vehicle) {
    return vehicle != null
            && vehicle.getType() != null
            && vehicle.getType().getUserData() instanceof String classId
        ? travel.time(classId, from.getId(), to.getId())
        : travel.typicalTime(from.getId(), to.getId());
  }
}
