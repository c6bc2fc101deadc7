package io.jobgate.topology;

import io.jobgate.gate.Gate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;

/** The topology. All plans pass through the same nodes, so adding one renumbers no task. */
final class Topologies {
  private Topologies() {}

  static Topology stateless(List<Route> routes, Gate gate) {
    Map<String, Route> byTopic =
        routes.stream().collect(Collectors.toMap(Route::raw, route -> route));
    var builder = new StreamsBuilder();
    builder.stream(
            byTopic.keySet(),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor(new ReadingTimeIfImplausible())
                .withName("inputs"))
        .process(
            () -> new IntakeProcessor(byTopic, gate, new PublishAtOnce(gate)), Named.as("intake"))
        .to(
            (key, outgoing, context) -> outgoing.topic(),
            Produced.with(Serdes.ByteArray(), Outgoing.serde()).withName("outputs"));
    return builder.build();
  }
}
