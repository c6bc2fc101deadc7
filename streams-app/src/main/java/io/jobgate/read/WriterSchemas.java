package io.jobgate.read;

import com.google.protobuf.Descriptors.Descriptor;
import io.jobgate.rules.Findings;

/** Knows what a framed record was written as. */
@FunctionalInterface
public interface WriterSchemas {
  /**
   * Adds an error unless the frame names a message of the expected type. It may wait to find out.
   */
  void check(Frame frame, Descriptor expected, Findings findings);
}
