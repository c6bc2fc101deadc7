package io.jobgate.serde;

import io.jobgate.ndd.Job;

/**
 * For the raw topic. It writes plain protobuf, and reads plain and framed values without a
 * registry.
 */
public final class JobSerde extends ProtobufSerde<Job> {
  public JobSerde() {
    super(Job.parser());
  }
}
