package io.jobgate.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import io.jobgate.ndd.Job;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HandwrittenRulesTest {
  private final BaselineRules handwritten = new HandwrittenRules();
  private final BaselineRules protovalidate = new ProtovalidateRules();

  @Test
  void shouldRefuseExactlyTheBadJobsOfEachWorkloadInEachEncoding()
      throws InvalidProtocolBufferException {
    for (Workload workload : Workload.values()) {
      for (Encoding encoding : Encoding.values()) {
        for (Input input : workload.inputs(0, 200, encoding)) {
          byte[] value = input.value();
          if (value != null) {
            boolean good = input.kind() != Input.Kind.REJECTED;
            assertThat(accepts(handwritten, encoding.toBinary(value))).isEqualTo(good);
            assertThat(accepts(protovalidate, encoding.toBinary(value))).isEqualTo(good);
          }
        }
      }
    }
  }

  @Test
  void shouldAgreeWithProtovalidateWhateverFieldIsChanged() {
    Job.Builder full =
        IntStream.range(0, 1000)
            .mapToObj(Workload.MIXED::newJob)
            .filter(job -> job.hasPickupTask() && job.getProfile().getAllowableCyclesCount() > 0)
            .findFirst()
            .orElseThrow()
            .toBuilder();
    full.getPickupTaskBuilder()
        .setTaskId("taken")
        .addTripConstraints(Job.Task.TripConstraint.FIRST);
    full.getDropoffTaskBuilder()
        .addTripConstraints(Job.Task.TripConstraint.LAST)
        .getAttributesBuilder(0)
        .addVehicleIds("van-1");
    full.setVehicleRelations(
        Job.VehicleRelation.newBuilder()
            .setType(Job.VehicleRelation.Type.INCLUSIVE)
            .addVehicleIds("van-1"));
    List<Message> jobs = variantsOf(full.build());
    jobs.addAll(variantsOf(full.clearPickupTask().build()));

    List<Boolean> verdicts = new ArrayList<>();
    for (Message job : jobs) {
      boolean expected = accepts(protovalidate, job.toByteArray());
      assertThat(accepts(handwritten, job.toByteArray())).as(job::toString).isEqualTo(expected);
      verdicts.add(expected);
    }
    assertThat(Collections.frequency(verdicts, true)).isGreaterThan(100);
    assertThat(Collections.frequency(verdicts, false)).isGreaterThan(100);
  }

  /** The message with one field, at any depth, cleared or set to a value at the edge of a rule. */
  private static List<Message> variantsOf(Message message) {
    List<Message> variants = new ArrayList<>();
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      variants.add(message.toBuilder().clearField(field).buildPartial());
      if (!field.isRepeated()) {
        for (Object value : valuesFor(field, message.getField(field))) {
          variants.add(message.toBuilder().setField(field, value).buildPartial());
        }
      } else if (message.getRepeatedFieldCount(field) > 0) {
        Object first = message.getRepeatedField(field, 0);
        for (Object value : valuesFor(field, first)) {
          variants.add(message.toBuilder().setRepeatedField(field, 0, value).buildPartial());
        }
        int limit = first instanceof String ? 10_000 : 1000;
        for (int size : List.of(limit, limit + 1)) {
          variants.add(
              message.toBuilder().setField(field, Collections.nCopies(size, first)).buildPartial());
        }
      }
    }
    return variants;
  }

  private static List<?> valuesFor(FieldDescriptor field, Object current) {
    return switch (field.getJavaType()) {
      case MESSAGE -> variantsOf((Message) current);
      case STRING -> List.of("", "time", "taken", "é".repeat(512), "é".repeat(512) + "x");
      case FLOAT ->
          List.of(
              -2f,
              -1f,
              -0.5f,
              0f,
              1e6f,
              Float.NaN,
              Float.POSITIVE_INFINITY,
              Float.NEGATIVE_INFINITY);
      case ENUM -> field.getEnumType().getValues();
      case BOOLEAN -> List.of(true, false);
      default -> List.of();
    };
  }

  private static boolean accepts(BaselineRules rules, byte[] binary) {
    try {
      rules.check(binary);
      return true;
    } catch (InvalidProtocolBufferException | BaselineRules.Refusal e) {
      return false;
    }
  }
}
