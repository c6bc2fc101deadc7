/** The Streams graph and its processors. */
@NullMarked
package io.jobgate.topology;

import org.jspecify.annotations.NullMarked;
