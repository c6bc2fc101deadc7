package io.jobgate.topology;

import io.jobgate.kafka.LedgerTopic;
import io.jobgate.topology.Output.LedgerEvent;
import io.jobgate.topology.Output.ToTopic;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Predicate;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** How a topology selects each type of {@link Output} and writes it to Kafka. */
final class Branches {
  private Branches() {}

  static Predicate<byte[], Output> is(Class<? extends Output> type) {
    return (key, output) -> type.isInstance(output);
  }

  /** A branch that ends in a sink of this name. It must receive only {@link ToTopic} values. */
  static Branched<byte[], Output> sink(String name) {
    return sink(name, UnaryOperator.identity());
  }

  /** A sink for {@link Output.PartRemoval}, which names its partition too. */
  @SuppressWarnings("removal") // It is the partitioner's only abstract method.
  static Branched<byte[], Output> partitionedSink(String name) {
    return sink(
        name,
        produced ->
            produced.withStreamPartitioner(
                (topic, key, output, partitions) ->
                    Optional.of(((Output.PartRemoval) output).partition())
                        .filter(partition -> partition >= 0 && partition < partitions)
                        .map(Set::of)));
  }

  private static Branched<byte[], Output> sink(
      String name, UnaryOperator<Produced<byte[], Output>> settings) {
    Serde<Output> serde =
        Serdes.serdeFrom(
            (topic, output) -> ((ToTopic) output).value(),
            (topic, bytes) -> {
              throw new UnsupportedOperationException("a sink only writes");
            });
    return Branched.withConsumer(
        records ->
            records.to(
                (key, output, context) -> ((ToTopic) output).topic(),
                settings.apply(Produced.with(Serdes.ByteArray(), serde).withName(name))),
        "-to-" + name);
  }

  /** Sends all events of a plan to the one partition whose task holds that plan's ledger. */
  @SuppressWarnings("removal") // It is the partitioner's only abstract method.
  static KStream<byte[], LedgerEvent> repartitionByPlan(KStream<byte[], Output> events) {
    Serde<LedgerEvent> serde =
        Serdes.serdeFrom(
            (topic, event) -> event.encoded(), (topic, bytes) -> new LedgerEvent(bytes));
    return events
        .mapValues(output -> (LedgerEvent) output, Named.as("ledger-events"))
        .repartition(
            Repartitioned.with(Serdes.ByteArray(), serde)
                .withName(LedgerTopic.NAME)
                .withNumberOfPartitions(LedgerTopic.PARTITIONS)
                .withStreamPartitioner(
                    (topic, plan, event, partitions) ->
                        Optional.of(Set.of(LedgerTopic.partitionOf(plan)))));
  }
}
