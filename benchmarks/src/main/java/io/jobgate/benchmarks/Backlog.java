package io.jobgate.benchmarks;

import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Records in an open transaction. They appear at once, and their producer takes no time from the
 * contender.
 */
final class Backlog implements AutoCloseable {
  private final KafkaProducer<byte[], byte[]> producer;

  @SuppressWarnings("FutureReturnValueIgnored") // A record that fails makes the commit fail.
  Backlog(Rig rig, Stream<ProducerRecord<byte[], byte[]>> records) {
    producer =
        rig.cluster.producer(
            Map.of("transactional.id", "load", "transaction.timeout.ms", 600_000, "linger.ms", 50));
    producer.initTransactions();
    producer.beginTransaction();
    records.forEach(producer::send);
    producer.flush();
  }

  /** Commits, and returns the {@link System#nanoTime} of that. */
  long release() {
    producer.commitTransaction();
    return System.nanoTime();
  }

  @Override
  public void close() {
    producer.close();
  }
}
