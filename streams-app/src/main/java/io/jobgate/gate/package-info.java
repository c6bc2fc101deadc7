/** The checks that need no other job, shared by the pipeline, the command line and the console. */
@NullMarked
package io.jobgate.gate;

import org.jspecify.annotations.NullMarked;
