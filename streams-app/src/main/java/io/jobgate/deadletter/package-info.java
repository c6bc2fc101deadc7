/** The format of a dead letter. */
@NullMarked
package io.jobgate.deadletter;

import org.jspecify.annotations.NullMarked;
