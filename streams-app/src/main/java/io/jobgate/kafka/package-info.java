/** Plain Kafka clients, and the topics' set-up. */
@NullMarked
package io.jobgate.kafka;

import org.jspecify.annotations.NullMarked;
