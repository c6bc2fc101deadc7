package io.jobgate.rules.fleet;

import io.jobgate.plan.Patterns;
import org.jspecify.annotations.Nullable;

/**
 * On which days, and by which vehicles, a job can be served.
 *
 * @param visits null where they cannot be derived
 * @param eligibleVehicles an encoded VehicleRelation; null where all vehicles can serve it, or none
 *     are known
 */
public record FleetEligibility(@Nullable Patterns visits, byte @Nullable [] eligibleVehicles) {
  public static final FleetEligibility UNKNOWN = new FleetEligibility(null, null);
}
