package io.jobgate.topology;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.metrics.JmxReporter;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** The Streams configuration: jobgate's defaults, then the user's, then what may not change. */
public final class StreamsSettings {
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
    settings.putAll(cluster.properties());

    // JMX shows a bean only if it is included and not excluded, so no include can undo this.
    settings.merge(
        JmxReporter.EXCLUDE_CONFIG,
        GuardedStreams.UNSAFE_BEANS,
        (users, unsafe) -> unsafe + "|" + users);
    insist(settings, StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    // Under the other protocol, Streams would not use our consumer.
    insist(settings, StreamsConfig.GROUP_PROTOCOL_CONFIG, "classic");
    for (String name : List.copyOf(settings.stringPropertyNames())) {
      if (name.endsWith("exception.handler")) {
        throw refused(name, settings.get(name));
      }
      // A file shared with other consumers may well set it.
      if (name.endsWith(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG)) {
        settings.remove(name);
      }
    }
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, applicationId);
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.address());
    settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    settings.put(StreamsConfig.ENSURE_EXPLICIT_INTERNAL_RESOURCE_NAMING_CONFIG, true);
    settings.put(
        StreamsConfig.producerPrefix(ProducerConfig.MAX_REQUEST_SIZE_CONFIG),
        Math.max(largestRecord, LedgerTopic.LARGEST_RECORD));
    settings.put(
        StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG),
        Integer.toString(LedgerTopic.LARGEST_RECORD));
    return settings;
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
