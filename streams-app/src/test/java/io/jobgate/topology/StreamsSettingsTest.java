package io.jobgate.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.cluster.Cluster;
import java.nio.file.Path;
import java.util.Map;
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
}
