/** Reads a whole plan from its topics, and says what a change would do to it. */
@NullMarked
package io.jobgate.live;

import org.jspecify.annotations.NullMarked;
