package io.jobgate.serde;

import io.jobgate.v1.ValidatedJob;

/** For the validated topic, plain or framed, without a registry. A withdrawal reads as null. */
public final class ValidatedJobSerde extends ProtobufSerde<ValidatedJob> {
  public ValidatedJobSerde() {
    super(ValidatedJob.parser());
  }
}
