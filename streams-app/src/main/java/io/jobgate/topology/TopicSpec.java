package io.jobgate.topology;

import io.jobgate.cluster.PlanTopics;
import io.jobgate.rules.Limits;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What one topic must be like, and how it is created.
 *
 * @param smallestLimit the lowest {@code max.message.bytes} that takes all that passes the limits
 */
public record TopicSpec(
    String name,
    int partitions,
    boolean compacted,
    boolean written,
    int smallestLimit,
    Map<String, String> settings) {
  /** A value, a key and headers at their limits, with room for a letter's first finding. */
  static final int SMALLEST_OUTPUT_LIMIT =
      Limits.VALUE_BYTES + Limits.KEY_AND_HEADER_BYTES + 32 * 1024;

  /** What a letter's reasons may add to its input. */
  static final int LETTER_HEADROOM = 256 * 1024;

  static final Duration LETTERS_KEPT = Duration.ofDays(30);

  private static final int RAW_PARTITIONS = 4;
  private static final String KAFKA_DEFAULT_LIMIT = "1048588";

  public static TopicSpec raw(PlanTopics topics) {
    return new TopicSpec(topics.raw(), RAW_PARTITIONS, false, false, 0, Map.of());
  }

  public static TopicSpec reference(PlanTopics topics) {
    return new TopicSpec(
        topics.reference(),
        1,
        true,
        false,
        0,
        Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, KAFKA_DEFAULT_LIMIT));
  }

  static TopicSpec state(PlanTopics topics) {
    return new TopicSpec(
        topics.state(),
        1,
        true,
        true,
        SMALLEST_OUTPUT_LIMIT,
        Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, KAFKA_DEFAULT_LIMIT));
  }

  static TopicSpec validated(PlanTopics topics, int partitions) {
    return new TopicSpec(
        topics.validated(),
        partitions,
        true,
        true,
        SMALLEST_OUTPUT_LIMIT,
        Map.of(
            TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
            KAFKA_DEFAULT_LIMIT,
            // A solver that was away must still learn what was withdrawn.
            TopicConfig.DELETE_RETENTION_MS_CONFIG,
            Long.toString(LETTERS_KEPT.toMillis())));
  }

  static TopicSpec deadLetters(PlanTopics topics, int largestInput) {
    long limit =
        Math.min(
            Integer.MAX_VALUE,
            Math.max(2L * 1024 * 1024, largestInput + largestInput / 200L + LETTER_HEADROOM));
    return new TopicSpec(
        topics.deadLetters(),
        1,
        false,
        true,
        SMALLEST_OUTPUT_LIMIT,
        Map.of(
            TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Long.toString(limit),
            TopicConfig.RETENTION_MS_CONFIG, Long.toString(LETTERS_KEPT.toMillis())));
  }

  NewTopic toNewTopic(Optional<Short> replicas) {
    Map<String, String> configs = new HashMap<>(settings);
    configs.put(
        TopicConfig.CLEANUP_POLICY_CONFIG,
        compacted ? TopicConfig.CLEANUP_POLICY_COMPACT : TopicConfig.CLEANUP_POLICY_DELETE);
    return new NewTopic(name, Optional.of(partitions), replicas).configs(configs);
  }
}
