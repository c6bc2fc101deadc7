/** Starts and watches Streams: its settings, its group and its clients. */
@NullMarked
package io.jobgate.runtime;

import org.jspecify.annotations.NullMarked;
