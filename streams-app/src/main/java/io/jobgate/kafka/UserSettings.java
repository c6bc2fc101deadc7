package io.jobgate.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** Reads the settings of --kafka-config that both the topics' set-up and Streams need. */
public final class UserSettings {
  public static final String TOPIC_BYTES =
      StreamsConfig.topicPrefix(TopicConfig.MAX_MESSAGE_BYTES_CONFIG);

  private UserSettings() {}

  /** The user's {@code topic.*} settings without their prefix, and a size that is large enough. */
  static Map<String, String> forInternalTopics(Cluster cluster) {
    Map<String, String> given = resolved(cluster);
    Map<String, String> settings = new HashMap<>();
    given.forEach(
        (name, value) -> {
          if (name.startsWith(StreamsConfig.TOPIC_PREFIX)) {
            settings.put(name.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
          }
        });
    settings.put(
        TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
        Long.toString(Math.max(LedgerTopic.LARGEST_RECORD, bytes(given, TOPIC_BYTES).orElse(0L))));
    return settings;
  }

  /** The user's properties as a client sees them, after config providers. */
  public static Map<String, String> resolved(Cluster cluster) {
    return new HashMap<>(
        new AbstractConfig(new ConfigDef(), cluster.properties(), false).originalsStrings());
  }

  public static Optional<Long> bytes(Map<String, String> given, String name) {
    return Optional.ofNullable(given.get(name))
        .map(text -> (Long) ConfigDef.parseType(name, text, ConfigDef.Type.LONG));
  }
}
