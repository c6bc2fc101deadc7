package io.jobgate.codec;

import com.google.protobuf.Descriptors.Descriptor;
import io.jobgate.finding.Findings;
import org.jspecify.annotations.Nullable;

/** Looks up the schema that a record's Schema Registry frame names. */
@FunctionalInterface
public interface WriterSchemas {
  /**
   * Adds an error unless the frame names a message of the expected type. It may wait to find out.
   *
   * @param topic where the record was read, if it came from a topic
   */
  void check(Frame frame, @Nullable String topic, Descriptor expected, Findings findings);
}
