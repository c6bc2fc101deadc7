package io.jobgate.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.kafka.PlanTopics;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.apache.kafka.common.TopicPartition;

/** The plans that an instance serves, in an order that makes equal lists compare equal. */
record PlanList(List<PlanTopics> plans) {
  PlanList {
    plans = plans.stream().distinct().sorted(Comparator.comparing(PlanTopics::plan)).toList();
  }

  /** The plans whose raw topics are among the partitions. */
  static PlanList reading(Collection<TopicPartition> partitions) {
    return new PlanList(
        partitions.stream()
            .flatMap(partition -> PlanTopics.ofRaw(partition.topic()).stream())
            .toList());
  }

  /** A short stand-in for the list, for client ids. */
  String digest() {
    var hash = new CRC32();
    hash.update(toString().getBytes(UTF_8));
    return HexFormat.of().toHexDigits((int) hash.getValue());
  }

  @Override
  public String toString() {
    return plans.stream().map(PlanTopics::plan).collect(Collectors.joining(","));
  }
}
