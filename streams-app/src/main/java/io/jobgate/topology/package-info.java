/** The Kafka Streams wiring, its topics and its settings. */
@NullMarked
package io.jobgate.topology;

import org.jspecify.annotations.NullMarked;
