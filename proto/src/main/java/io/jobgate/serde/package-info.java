/** Kafka serdes for producers and solvers. Each class is a serializer and a deserializer too. */
@NullMarked
package io.jobgate.serde;

import org.jspecify.annotations.NullMarked;
