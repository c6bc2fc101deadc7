/**
 * Turns a job that passed the job rules into a verdict, and an accepted one into a ValidatedJob.
 */
@NullMarked
package io.jobgate.enrich;

import org.jspecify.annotations.NullMarked;
