package io.jobgate.topology;

import static io.jobgate.rules.Words.plural;

import io.jobgate.cluster.PlanTopics;
import io.jobgate.rules.Limits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/**
 * What one topic must be like, and how it is created.
 *
 * @param settings what it is created with, beyond its cleanup policy
 */
public record TopicSpec(
    String name, Use use, int partitions, boolean compacted, Map<String, String> settings) {
  /** A value, a key and headers at their limits, with room for a letter's first finding. */
  static final int SMALLEST_OUTPUT_LIMIT =
      Limits.VALUE_BYTES + Limits.KEY_AND_HEADER_BYTES + 32 * 1024;

  /** What a letter's reasons may add to its input. */
  static final int LETTER_HEADROOM = 256 * 1024;

  static final Duration LETTERS_KEPT = Duration.ofDays(30);

  private static final int RAW_PARTITIONS = 4;
  private static final Map<String, String> KAFKA_DEFAULT_LIMIT =
      Map.of(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "1048588");

  /** Who writes the topic. */
  enum Use {
    INPUT(0),
    OUTPUT(SMALLEST_OUTPUT_LIMIT),
    INTERNAL(LedgerTopic.LARGEST_RECORD);

    private final int smallestLimit;

    Use(int smallestLimit) {
      this.smallestLimit = smallestLimit;
    }
  }

  public static TopicSpec raw(PlanTopics topics) {
    return new TopicSpec(topics.raw(), Use.INPUT, RAW_PARTITIONS, false, Map.of());
  }

  public static TopicSpec reference(PlanTopics topics) {
    return new TopicSpec(topics.reference(), Use.INPUT, 1, true, KAFKA_DEFAULT_LIMIT);
  }

  static TopicSpec state(PlanTopics topics) {
    return new TopicSpec(topics.state(), Use.OUTPUT, 1, true, KAFKA_DEFAULT_LIMIT);
  }

  /** On one partition, a reader sees a withdrawal before the job that takes over its task id. */
  static TopicSpec validated(PlanTopics topics, boolean stateless) {
    Map<String, String> settings = new HashMap<>(KAFKA_DEFAULT_LIMIT);
    // A solver that was away must still learn what was withdrawn.
    settings.put(TopicConfig.DELETE_RETENTION_MS_CONFIG, Long.toString(LETTERS_KEPT.toMillis()));
    return new TopicSpec(
        topics.validated(), Use.OUTPUT, stateless ? RAW_PARTITIONS : 1, true, settings);
  }

  static TopicSpec deadLetters(PlanTopics topics, int largestInput) {
    long limit =
        Math.min(
            Integer.MAX_VALUE,
            Math.max(2L * 1024 * 1024, largestInput + largestInput / 200L + LETTER_HEADROOM));
    return new TopicSpec(
        topics.deadLetters(),
        Use.OUTPUT,
        1,
        false,
        Map.of(
            TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Long.toString(limit),
            TopicConfig.RETENTION_MS_CONFIG, Long.toString(LETTERS_KEPT.toMillis())));
  }

  /** Streams creates these itself. */
  static List<TopicSpec> internal(String applicationId) {
    return List.of(
        new TopicSpec(
            LedgerTopic.of(applicationId), Use.INTERNAL, LedgerTopic.PARTITIONS, false, Map.of()),
        new TopicSpec(
            LedgerTopic.changelogOf(applicationId),
            Use.INTERNAL,
            LedgerTopic.PARTITIONS,
            true,
            Map.of()));
  }

  static int sizeLimit(Config actual) {
    return Integer.parseInt(actual.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value());
  }

  NewTopic toNewTopic(Optional<Short> replicas) {
    Map<String, String> configs = new HashMap<>(settings);
    configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, cleanupPolicy());
    return new NewTopic(name, Optional.of(partitions), replicas).configs(configs);
  }

  /** What would lose the pipeline's own records, and so must stop it. */
  List<String> faults(int actualPartitions, Config actual) {
    List<String> faults = new ArrayList<>();
    if (use != Use.INPUT) {
      wrongCleanup(actual).ifPresent(faults::add);
    }
    if (sizeLimit(actual) < use.smallestLimit) {
      faults.add(
          "topic "
              + name
              + " has max.message.bytes="
              + sizeLimit(actual)
              + ", too small for what passes jobgate's limits: set it to at least "
              + use.smallestLimit);
    }
    if (use == Use.INTERNAL && actualPartitions != partitions) {
      faults.add(
          "topic "
              + name
              + " has "
              + plural(actualPartitions, "partition")
              + ", and the ledger's topics must have "
              + partitions
              + "; docs/guarantees.md says how to go on");
    }
    return faults;
  }

  /** What may lose records, but is the user's to decide. */
  List<String> doubts(Config actual) {
    List<String> doubts = new ArrayList<>();
    if (use == Use.INPUT) {
      wrongCleanup(actual).ifPresent(doubts::add);
    }
    for (String retention :
        List.of(TopicConfig.RETENTION_MS_CONFIG, TopicConfig.DELETE_RETENTION_MS_CONFIG)) {
      long millis = Long.parseLong(actual.get(retention).value());
      String advised = settings.get(retention);
      if (advised != null && millis >= 0 && millis < Long.parseLong(advised)) {
        doubts.add(
            "topic "
                + name
                + " has "
                + retention
                + "="
                + millis
                + ", so readers that are away for longer miss records; "
                + advised
                + " is advised");
      }
    }
    return doubts;
  }

  private Optional<String> wrongCleanup(Config actual) {
    String cleanup = actual.get(TopicConfig.CLEANUP_POLICY_CONFIG).value();
    // An empty policy keeps everything.
    if (cleanup.equals(cleanupPolicy()) || cleanup.isEmpty()) {
      return Optional.empty();
    }
    String loss =
        compacted
            ? "drops records as they age"
            : "drops all but the last record of a key, and refuses records without one";
    return Optional.of(
        "topic "
            + name
            + " has cleanup.policy="
            + cleanup
            + ", which "
            + loss
            + ": set it to "
            + cleanupPolicy());
  }

  private String cleanupPolicy() {
    return compacted ? TopicConfig.CLEANUP_POLICY_COMPACT : TopicConfig.CLEANUP_POLICY_DELETE;
  }
}
