/** Reaching a Kafka cluster: its clients, a plan's topics, and its errors in plain words. */
@NullMarked
package io.jobgate.cluster;

import org.jspecify.annotations.NullMarked;
