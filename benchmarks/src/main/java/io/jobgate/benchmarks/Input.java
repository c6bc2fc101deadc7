package io.jobgate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.kafka.PlanTopics;
import io.jobgate.ndd.Job;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** One record for the raw topic, and what jobgate should make of it. */
record Input(String jobId, byte @Nullable [] value, Kind kind) {
  enum Kind {
    NEW,
    UPDATE,
    CANCELLATION,
    HELD,
    REJECTED
  }

  static Input of(Job job, Kind kind, Encoding encoding) {
    return new Input(job.getId(), encoding.encode(job), kind);
  }

  ProducerRecord<byte[], byte[]> toRecord(PlanTopics plan) {
    return new ProducerRecord<>(plan.raw(), jobId.getBytes(UTF_8), value);
  }
}
