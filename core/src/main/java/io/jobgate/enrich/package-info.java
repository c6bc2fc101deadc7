/** Builds the ValidatedJob of a job that passed the rules. */
@NullMarked
package io.jobgate.enrich;

import org.jspecify.annotations.NullMarked;
