package io.jobgate.benchmarks;

import io.jobgate.finding.Failure;
import io.jobgate.kafka.PlanTopics;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Times and counts what a plan's validated and dead-letter topics receive from now on. */
final class Outputs implements AutoCloseable {
  private static final Duration QUIET = Duration.ofMillis(700);
  private static final Duration LONGEST_STALL = Duration.ofMinutes(1);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final PlanTopics plan;
  private final long start;
  private long offsets;
  private long movedAt;
  private long published;
  private long tombstones;
  private long letters;

  Outputs(Rig rig, PlanTopics plan) {
    this.plan = plan;
    consumer = rig.cluster.consumer(Map.of());
    consumer.assign(
        Stream.of(plan.validated(), plan.deadLetters())
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    start = committedOffsets();
    offsets = start;
  }

  boolean haveBegun() {
    return offsets > start;
  }

  /**
   * Returns the {@link System#nanoTime} at which the last output was committed, and fails on a
   * wrong count. {@code meanwhile} runs at each look at the topics.
   */
  long await(Jvm process, Counts expected, Runnable meanwhile) {
    movedAt = System.nanoTime();
    process.until(
        () -> {
          boolean ended = haveEnded(expected.total());
          meanwhile.run();
          return ended;
        });
    require(expected);
    return movedAt;
  }

  void require(Counts expected) {
    Counts counts = count();
    if (!counts.equals(expected)) {
      throw new Failure("plan " + plan.plan() + " wrote " + counts + " instead of " + expected);
    }
  }

  /** Reading would take time from the contender, so it waits until the offsets stand still. */
  private boolean haveEnded(long total) {
    long committed = committedOffsets();
    if (committed != offsets) {
      offsets = committed;
      movedAt = System.nanoTime();
    }
    long still = System.nanoTime() - movedAt;
    // Markers take offsets too, so reaching the total only means that the end is near.
    return still > LONGEST_STALL.toNanos()
        || (offsets - start >= total
            && still > QUIET.toNanos()
            && count().total() >= total
            && committedOffsets() == offsets);
  }

  private long committedOffsets() {
    return consumer.endOffsets(consumer.assignment()).values().stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  private Counts count() {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
        if (record.topic().equals(plan.deadLetters())) {
          letters++;
        } else if (record.value() == null) {
          tombstones++;
        } else {
          published++;
        }
      }
    }
    return new Counts(published, tombstones, letters);
  }

  @Override
  public void close() {
    consumer.close();
  }
}
