package io.jobgate.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.kafka.Cluster;
import io.jobgate.testing.Warnings;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.function.Predicate;
import org.apache.kafka.common.metrics.JmxReporter;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamsSettingsTest {
  private static final String STORE =
      "kafka.streams:type=stream-state-metrics,thread-id=t,task-id=1_0,rocksdb-state-id=ledger";
  private static final String THREAD = "kafka.streams:type=stream-thread-metrics,thread-id=t";
  private static final String PRODUCER = "kafka.producer:type=producer-metrics,client-id=c";

  private static Predicate<String> shownInJmx(String name, String value) {
    var cluster = new Cluster("127.0.0.1:1", Map.of(name, value));
    return JmxReporter.compilePredicate(
        Utils.propsToMap(StreamsSettings.of(cluster, "app", Path.of("state"), 1)));
  }

  @ParameterizedTest
  @CsvSource({
    "metrics.jmx.exclude, kafka.producer:.*",
    "metrics.jmx.exclude, ''",
    "metrics.jmx.include, kafka.streams:.*"
  })
  void shouldHideTheUnsafeGaugeWhateverTheUserSets(String name, String value) {
    assertThat(shownInJmx(name, value)).rejects(STORE).accepts(THREAD);
  }

  @Test
  void shouldStillHideWhatTheUserExcludes() {
    assertThat(shownInJmx("metrics.jmx.exclude", "kafka.producer:.*")).rejects(PRODUCER);
  }

  @ParameterizedTest
  @CsvSource({
    "max.request.size, 9000000, producer.max.request.size, 9000000, false",
    "producer.max.request.size, 9000000, producer.max.request.size, 9000000, false",
    "max.request.size, 1000, producer.max.request.size, 3145728, true",
    "producer.buffer.memory, 1000, producer.buffer.memory, 3145728, true",
    "topic.max.message.bytes, 9000000, topic.max.message.bytes, 9000000, false",
    "topic.max.message.bytes, 1000, topic.max.message.bytes, 3145728, true",
    "topic.delete.retention.ms, 5, topic.delete.retention.ms, 5, false",
    "topic.cleanup.policy, delete, topic.cleanup.policy, null, true",
    "consumer.auto.offset.reset, latest, consumer.auto.offset.reset, null, true",
    "auto.offset.reset, earliest, auto.offset.reset, null, false",
    "application.id, other, application.id, app, true",
    "application.id, app, application.id, app, false",
    "state.dir, other, state.dir, state, true"
  })
  void shouldKeepAUsersValueOrWarn(
      String name, String given, String effectiveName, String effective, boolean warns) {
    try (var warnings = new Warnings(StreamsSettings.class)) {
      Properties settings =
          StreamsSettings.of(
              new Cluster("127.0.0.1:1", Map.of(name, given)), "app", Path.of("state"), 1);

      assertThat(String.valueOf(settings.get(effectiveName))).isEqualTo(effective);
      assertThat(warnings.lines()).hasSize(warns ? 1 : 0).allMatch(line -> line.contains(name));
    }
  }
}
