package io.jobgate.runtime;

import io.jobgate.finding.Failure;
import io.jobgate.kafka.Cluster;
import io.jobgate.kafka.LedgerTopic;
import io.jobgate.kafka.TopicSpec;
import io.jobgate.kafka.UserSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.metrics.JmxReporter;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Streams configuration: jobgate's defaults, overridden by the user's properties, overridden by
 * the settings that exactly-once depends on.
 */
public final class StreamsSettings {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsSettings.class);
  private static final String TOPIC_CLEANUP =
      StreamsConfig.topicPrefix(TopicConfig.CLEANUP_POLICY_CONFIG);

  private StreamsSettings() {}

  public static Properties of(
      Cluster cluster, String applicationId, Path stateDir, int largestRecord) {
    var settings = new Properties();
    settings.put(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024);
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5000);
    settings.put(StreamsConfig.ENABLE_METRICS_PUSH_CONFIG, false);
    // Asking for the lag of the quiet reference topic before each record costs a tenth of the time.
    settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    settings.put(StreamsConfig.RECEIVE_BUFFER_CONFIG, -1);
    settings.put(StreamsConfig.SEND_BUFFER_CONFIG, -1);
    // An idle poll delays the next slice of a re-check.
    settings.put(StreamsConfig.POLL_MS_CONFIG, 25);
    settings.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
    // A crashed instance keeps its tasks for this long, and a restarted one waits for them.
    settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
    // Without this, a crash wipes the store, and the whole changelog is read again.
    settings.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
    // For a changelog that Streams creates, under --no-create-topics.
    settings.put(
        StreamsConfig.topicPrefix(TopicConfig.DELETE_RETENTION_MS_CONFIG),
        Long.toString(TopicSpec.TOMBSTONES_KEPT.toMillis()));
    settings.putAll(cluster.properties());

    // JMX shows a bean only if it is included and not excluded, so no include can undo this.
    settings.merge(
        JmxReporter.EXCLUDE_CONFIG,
        GuardedStreams.UNSAFE_BEANS,
        (users, unsafe) -> unsafe + "|" + users);
    insist(settings, StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // With group.protocol=streams, Streams would not use the consumer from PipelineClients.
    insist(settings, StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
    for (String name : List.copyOf(settings.stringPropertyNames())) {
      if (name.endsWith("exception.handler")) {
        throw refused(name, settings.get(name));
      }
      // This is ignored and not refused, since a file shared with other consumers may set it.
      if (name.endsWith(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG)
          && !"earliest".equals(settings.remove(name))) {
        warnIgnored(name, "inputs are always read from the earliest");
      }
    }
    if (settings.remove(TOPIC_CLEANUP) != null) {
      warnIgnored(TOPIC_CLEANUP, "each internal topic needs its own");
    }
    setByFlag(settings, StreamsConfig.APPLICATION_ID_CONFIG, "--application-id", applicationId);
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.address());
    setByFlag(settings, StreamsConfig.STATE_DIR_CONFIG, "--state-dir", stateDir.toString());
    settings.put(StreamsConfig.ENSURE_EXPLICIT_INTERNAL_RESOURCE_NAMING_CONFIG, true);
    setSizes(
        settings,
        UserSettings.resolved(cluster),
        Math.max(largestRecord, LedgerTopic.LARGEST_RECORD));
    return settings;
  }

  private static void setSizes(Properties settings, Map<String, String> given, int largestRecord) {
    settings.put(
        UserSettings.TOPIC_BYTES,
        atLeast(LedgerTopic.LARGEST_RECORD, given, UserSettings.TOPIC_BYTES));
    // Kafka's default buffer.memory is large enough, but its default max.request.size is not.
    settings.put(
        StreamsConfig.producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG), largestRecord);
    for (String name :
        List.of(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, ProducerConfig.BUFFER_MEMORY_CONFIG)) {
      String prefixed = StreamsConfig.producerPrefix(name);
      Stream.of(prefixed, name)
          .filter(given::containsKey)
          .findFirst()
          .ifPresent(used -> settings.put(prefixed, atLeast(largestRecord, given, used)));
    }
  }

  /** A smaller size is not refused, as a file shared with other clients may well set it. */
  private static String atLeast(long needed, Map<String, String> given, String name) {
    long bytes = UserSettings.bytes(given, name).orElse(needed);
    if (bytes < needed) {
      warnIgnored(name, "the pipeline's records need " + needed + " bytes");
    }
    return Long.toString(Math.max(bytes, needed));
  }

  private static void setByFlag(Properties settings, String name, String flag, String value) {
    Object given = settings.put(name, value);
    if (given != null && !given.equals(value)) {
      warnIgnored(name, flag + " is " + value);
    }
  }

  private static void warnIgnored(String name, String reason) {
    LOG.warn("Ignoring {} in --kafka-config, as {}", name, reason);
  }

  private static void insist(Properties settings, String name, String value) {
    Object given = settings.put(name, value);
    if (given != null && !given.equals(value)) {
      throw refused(name, given);
    }
  }

  private static Failure refused(String name, @Nullable Object given) {
    return new Failure(
        "--kafka-config sets "
            + name
            + "="
            + given
            + ", which could lose or double records; remove it");
  }
}
