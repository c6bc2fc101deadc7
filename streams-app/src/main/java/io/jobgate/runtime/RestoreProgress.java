package io.jobgate.runtime;

import static io.jobgate.finding.MessageText.plural;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Follows the restoring of ledgers from their changelog, to say how much is left. */
final class RestoreProgress implements StateRestoreListener {
  private static final Logger LOG = LoggerFactory.getLogger(RestoreProgress.class);

  private final Map<TopicPartition, Range> left = new ConcurrentHashMap<>();

  private record Range(long from, long to) {}

  Optional<String> describe() {
    long offsets = left.values().stream().mapToLong(range -> range.to() - range.from()).sum();
    return left.isEmpty()
        ? Optional.empty()
        : Optional.of("restoring the ledger, with about " + plural(offsets, "record") + " to go");
  }

  @Override
  public void onRestoreStart(TopicPartition partition, String store, long from, long to) {
    left.put(partition, new Range(from, to));
    if (to > from) {
      LOG.info("Restoring about {} from {}", plural(to - from, "record"), partition);
    }
  }

  @Override
  public void onBatchRestored(TopicPartition partition, String store, long reached, long count) {
    left.computeIfPresent(partition, (key, range) -> new Range(reached, range.to()));
  }

  @Override
  public void onRestoreEnd(TopicPartition partition, String store, long count) {
    left.remove(partition);
  }

  @Override
  public void onRestoreSuspended(TopicPartition partition, String store, long count) {
    left.remove(partition);
  }
}
