/** A plan's reference data, prepared for checking jobs: locations, the calendar and the fleet. */
@NullMarked
package io.jobgate.plan;

import org.jspecify.annotations.NullMarked;
