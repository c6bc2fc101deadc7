package io.jobgate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import build.buf.protovalidate.Validator;
import build.buf.protovalidate.ValidatorFactory;
import build.buf.protovalidate.Violation;
import build.buf.protovalidate.exceptions.ValidationException;
import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.benchmarks.annotated.AnnotatedJob;
import io.jobgate.cluster.Cluster;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.topology.StreamsSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/**
 * What a user would build instead, with jobgate's own Kafka settings. Arguments: copy or
 * protovalidate, the broker, the plan, and the state directory.
 */
public final class Baseline {
  private Baseline() {}

  public static void main(String[] args) {
    var topics = new PlanTopics(args[2]);
    var topology =
        new Topology()
            .addSource(
                "raw", new ByteArrayDeserializer(), new ByteArrayDeserializer(), topics.raw());
    if (args[0].equals("copy")) {
      topology.addSink(
          "validated",
          topics.validated(),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          "raw");
    } else {
      topology
          .addProcessor("validate", Validate::new, "raw")
          .addSink(
              "validated",
              topics.validated(),
              new ByteArraySerializer(),
              new ByteArraySerializer(),
              "validate")
          .addSink(
              "letters",
              topics.deadLetters(),
              new ByteArraySerializer(),
              new ByteArraySerializer(),
              "validate");
    }
    var streams =
        new KafkaStreams(
            topology,
            StreamsSettings.of(new Cluster(args[1], Map.of()), topics.plan(), Path.of(args[3]), 0));
    streams.setStateListener(
        (state, before) ->
            System.err.println(state == KafkaStreams.State.RUNNING ? Contender.READY : state));
    streams.start();
  }

  /**
   * Parses, validates, and re-keys or dead-letters. It enriches nothing, and passes the bytes on.
   */
  private static final class Validate extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
    private final Validator validator = ValidatorFactory.newBuilder().build();

    @Override
    public void process(Record<byte[], byte[]> record) {
      String fault;
      try {
        AnnotatedJob job = AnnotatedJob.parseFrom(record.value());
        List<Violation> violations = validator.validate(job).getViolations();
        if (violations.isEmpty()) {
          context().forward(record.withKey(job.getIdBytes().toByteArray()), "validated");
          return;
        }
        fault = violations.get(0).toProto().getMessage();
      } catch (InvalidProtocolBufferException | ValidationException e) {
        fault = String.valueOf(e.getMessage());
      }
      context()
          .forward(
              record.withHeaders(new RecordHeaders().add("error", fault.getBytes(UTF_8))),
              "letters");
    }
  }
}
