/**
 * An example of a solver on jobgate's topics, built on jsprit. {@link
 * io.jobgate.examples.solver.Solver} says what it leaves out.
 */
@NullMarked
package io.jobgate.examples.solver;

import org.jspecify.annotations.NullMarked;
