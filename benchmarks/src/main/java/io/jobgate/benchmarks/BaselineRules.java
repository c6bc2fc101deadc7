package io.jobgate.benchmarks;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;

/** The job rules of annotated_job.proto. */
interface BaselineRules {
  /** Returns the id of a job, given in binary, that breaks no rule. */
  ByteString check(byte[] binary) throws InvalidProtocolBufferException, Refusal;

  /** The first rule that a job breaks. It has no stack trace, which would slow the baselines. */
  final class Refusal extends Exception {
    Refusal(String message) {
      super(message, null, false, false);
    }
  }
}
