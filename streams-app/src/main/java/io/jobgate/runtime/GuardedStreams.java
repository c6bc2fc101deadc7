package io.jobgate.runtime;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/**
 * Hides the stores' gauge of uncommitted bytes. In Kafka 4.4.0 it reads native memory that each
 * commit frees, without a lock, so a scrape at that moment crashes the JVM.
 */
public final class GuardedStreams extends KafkaStreams {
  /** JMX can leave out only the whole bean that has the gauge. */
  static final String UNSAFE_BEANS = "kafka.streams:type=stream-state-metrics,.*";

  GuardedStreams(Topology topology, Properties settings, KafkaClientSupplier clients) {
    super(topology, settings, clients);
  }

  @Override
  public Map<MetricName, ? extends Metric> metrics() {
    Map<MetricName, Metric> safe = new LinkedHashMap<>(super.metrics());
    safe.keySet().removeIf(metric -> metric.name().equals("uncommitted-bytes"));
    return safe;
  }
}
