/** Finds the vehicles that could serve a job, and the days on which they could. */
@NullMarked
package io.jobgate.rules.fleet;

import org.jspecify.annotations.NullMarked;
