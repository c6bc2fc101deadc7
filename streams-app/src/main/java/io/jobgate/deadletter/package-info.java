/** Writing, reading, grouping and replaying dead letters. */
@NullMarked
package io.jobgate.deadletter;

import org.jspecify.annotations.NullMarked;
