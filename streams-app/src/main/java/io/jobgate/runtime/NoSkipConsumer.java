package io.jobgate.runtime;

import static java.util.stream.Collectors.joining;

import io.jobgate.finding.Failure;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetOutOfRangeException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops the pipeline when input expired before it was read. Streams would skip it with a log line.
 */
class NoSkipConsumer extends KafkaConsumer<byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(NoSkipConsumer.class);

  private final boolean skipExpired;

  NoSkipConsumer(Map<String, Object> config, boolean skipExpired) {
    super(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    this.skipExpired = skipExpired;
  }

  @Override
  public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
    try {
      return super.poll(timeout);
    } catch (OffsetOutOfRangeException e) {
      String lost =
          "input expired before it was read: "
              + e.offsetOutOfRangePartitions().entrySet().stream()
                  .map(at -> at.getKey() + " no longer has offset " + at.getValue())
                  .sorted()
                  .collect(joining(", "));
      if (!skipExpired) {
        throw new Failure(
            lost + "; have it sent again, raise retention.ms, and start once with --skip-expired",
            e);
      }
      LOG.warn("Going on from the oldest record, as {}", lost);
      throw e;
    }
  }
}
