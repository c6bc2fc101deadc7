package io.jobgate.topology;

import io.jobgate.check.JobChecker;
import io.jobgate.kafka.LedgerTopic;
import io.jobgate.kafka.PlanOutputs;
import io.jobgate.plan.Plan;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.Stores;

/** The two topologies. All plans pass through the same nodes, so adding one renumbers no task. */
public final class Topologies {
  private Topologies() {}

  public static Topology withLedger(
      List<PlanOutputs> plans, JobChecker checker, Counters counters) {
    var builder = new StreamsBuilder();
    builder.addStateStore(
        Stores.keyValueStoreBuilder(
            Stores.persistentKeyValueStore(LedgerTopic.STORE), Serdes.Bytes(), Serdes.ByteArray()));
    var pacer = new RecheckPacer(System::nanoTime);
    Map<String, PlanOutputs> inputs = byTopic(plans, PlanOutputs::raw);
    inputs.putAll(byTopic(plans, PlanOutputs::reference));

    KStream<byte[], Outgoing> read =
        intake(builder, inputs, checker, new SendToLedger(checker.references()), counters)
            .peek((key, outgoing) -> pacer.sawInput(), Named.as("paced"));
    write(
        read.filterNot((key, outgoing) -> outgoing.isForLedger(), Named.as("refused")), "refusals");
    write(
        read.filter((key, outgoing) -> outgoing.isForLedger(), Named.as("admitted"))
            .repartition(byPlan())
            .process(
                () -> new LedgerProcessor(plans, checker, counters, pacer),
                Named.as("ledgers"),
                LedgerTopic.STORE),
        "outputs");
    return builder.build();
  }

  public static Topology stateless(
      List<PlanOutputs> plans, JobChecker checker, Plan plan, Counters counters) {
    var builder = new StreamsBuilder();
    write(
        intake(
            builder,
            byTopic(plans, PlanOutputs::raw),
            checker,
            new PublishAtOnce(checker, plan),
            counters),
        "outputs");
    return builder.build();
  }

  private static KStream<byte[], Outgoing> intake(
      StreamsBuilder builder,
      Map<String, PlanOutputs> inputs,
      JobChecker checker,
      IntakeProcessor.Next next,
      Counters counters) {
    return builder.stream(
            inputs.keySet(),
            Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                // Set here, it makes the consumer report a missing offset and not reset by itself.
                .withOffsetResetPolicy(AutoOffsetReset.earliest())
                .withTimestampExtractor(new ReadingTimeIfImplausible())
                .withName("inputs"))
        .process(() -> new IntakeProcessor(inputs, checker, next, counters), Named.as("intake"));
  }

  @SuppressWarnings("removal") // It is the partitioner's only abstract method.
  private static Repartitioned<byte[], Outgoing> byPlan() {
    return Repartitioned.with(Serdes.ByteArray(), Outgoing.serde())
        .withName(LedgerTopic.NAME)
        .withNumberOfPartitions(LedgerTopic.PARTITIONS)
        .withStreamPartitioner(
            (topic, plan, event, partitions) -> Optional.of(Set.of(LedgerTopic.partitionOf(plan))));
  }

  private static void write(KStream<byte[], Outgoing> records, String name) {
    records.to(
        (key, outgoing, context) -> outgoing.topic(),
        Produced.with(Serdes.ByteArray(), Outgoing.serde()).withName(name));
  }

  private static Map<String, PlanOutputs> byTopic(
      List<PlanOutputs> plans, Function<PlanOutputs, String> topic) {
    return plans.stream()
        .collect(
            Collectors.toMap(topic, outputs -> outputs, (first, second) -> first, HashMap::new));
  }
}
