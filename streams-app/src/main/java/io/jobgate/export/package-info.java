/** Assembles a plan's topics into one request for a solver. */
@NullMarked
package io.jobgate.export;

import org.jspecify.annotations.NullMarked;
