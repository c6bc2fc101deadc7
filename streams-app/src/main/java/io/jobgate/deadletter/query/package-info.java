/** Finds and counts dead letters and jobs, from an index of the output topics. */
@NullMarked
package io.jobgate.deadletter.query;

import org.jspecify.annotations.NullMarked;
