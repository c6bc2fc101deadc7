package io.jobgate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.codec.Json;
import io.jobgate.ndd.Job;
import java.util.Locale;

/** How jobs are written on the raw topic. */
enum Encoding {
  BINARY,
  JSON;

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  byte[] encode(Job job) {
    return this == BINARY ? job.toByteArray() : Json.line(Json.message(job)).getBytes(UTF_8);
  }

  /** How a baseline reads a value: JSON goes through protobuf's own parser. */
  byte[] toBinary(byte[] value) throws InvalidProtocolBufferException {
    if (this == BINARY) {
      return value;
    }
    Job.Builder job = Job.newBuilder();
    JsonFormat.parser().merge(new String(value, UTF_8), job);
    return job.buildPartial().toByteArray();
  }
}
