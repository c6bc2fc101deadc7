package io.jobgate.rules;

import io.jobgate.ndd.Job;
import io.jobgate.plan.Encoded;
import io.jobgate.v1.Visits;
import org.jspecify.annotations.Nullable;

/**
 * How a job fits its plan.
 *
 * @param visits null where they cannot be derived
 * @param eligibleVehicles null where all vehicles can serve it, or none are known
 */
public record Fit(
    @Nullable Encoded<Visits> visits, @Nullable Encoded<Job.VehicleRelation> eligibleVehicles) {
  static final Fit UNKNOWN = new Fit(null, null);
}
