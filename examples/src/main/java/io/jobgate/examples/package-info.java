/** What a producer and a solver write, with the proto jar and a Kafka client. */
@NullMarked
package io.jobgate.examples;

import org.jspecify.annotations.NullMarked;
