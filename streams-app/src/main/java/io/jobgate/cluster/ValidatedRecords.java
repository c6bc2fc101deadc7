package io.jobgate.cluster;

import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.Failure;
import io.jobgate.v1.ValidatedJob;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Reads the values of a validated topic. */
public final class ValidatedRecords {
  private ValidatedRecords() {}

  public static ValidatedJob parse(ConsumerRecord<byte[], byte[]> record) {
    try {
      return ValidatedJob.parseFrom(record.value());
    } catch (InvalidProtocolBufferException e) {
      throw new Failure(
          "offset "
              + record.offset()
              + " of "
              + record.topic()
              + " is not a ValidatedJob; only jobgate may write there",
          e);
    }
  }
}
