package io.jobgate.benchmarks;

import build.buf.protovalidate.Validator;
import build.buf.protovalidate.ValidatorFactory;
import build.buf.protovalidate.Violation;
import build.buf.protovalidate.exceptions.ValidationException;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.benchmarks.annotated.AnnotatedJob;
import java.util.List;

/** Lets protovalidate check the rules. */
final class ProtovalidateRules implements BaselineRules {
  private final Validator validator = ValidatorFactory.newBuilder().build();

  @Override
  public ByteString check(byte[] binary) throws InvalidProtocolBufferException, Refusal {
    AnnotatedJob job = AnnotatedJob.parseFrom(binary);
    List<Violation> violations;
    try {
      violations = validator.validate(job).getViolations();
    } catch (ValidationException e) {
      throw new IllegalStateException("a rule of annotated_job.proto is broken", e);
    }
    if (!violations.isEmpty()) {
      throw new Refusal(violations.get(0).toProto().getMessage());
    }
    return job.getIdBytes();
  }
}
