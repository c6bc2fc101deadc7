/**
 * A plan's reference data, prepared for checking jobs: dimensions, calendar, locations and fleet.
 */
@NullMarked
package io.jobgate.plan;

import org.jspecify.annotations.NullMarked;
