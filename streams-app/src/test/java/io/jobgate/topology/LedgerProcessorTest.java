package io.jobgate.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.jobgate.check.JobChecker;
import io.jobgate.finding.Policy;
import io.jobgate.kafka.LedgerTopic;
import io.jobgate.kafka.PlanOutputs;
import io.jobgate.stored.Event;
import io.jobgate.stored.Reference;
import io.jobgate.testing.Jobs;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.MockProcessorContext.CapturedPunctuator;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LedgerProcessorTest {
  private final MockProcessorContext<byte[], Output> context = new MockProcessorContext<>();
  private final LedgerProcessor processor =
      new LedgerProcessor(
          List.of(PlanOutputs.ofRetired("ndd")),
          new JobChecker(Policy.DEFAULT),
          Counters.NONE,
          new RecheckPacer(System::nanoTime));

  @BeforeEach
  void startARecheck() {
    var store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(LedgerTopic.STORE), Serdes.Bytes(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    context.setCurrentSystemTimeMs(0);
    processor.init(context);
    process(Event.newBuilder().setJob(Jobs.job("a").proto().toByteString()));
    process(
        Event.newBuilder()
            .setReference(
                Reference.newBuilder()
                    .setKey("location/x")
                    .setValue(ByteString.copyFromUtf8("\n\1x"))));
  }

  @Test
  void shouldCancelItsPunctuatorsWhenInitialisedAgain() {
    List<CapturedPunctuator> first = context.scheduledPunctuators();

    processor.init(context);

    assertThat(first).hasSize(2).allMatch(CapturedPunctuator::cancelled);
    assertThat(context.scheduledPunctuators()).filteredOn(each -> !each.cancelled()).hasSize(2);
  }

  @Test
  void shouldCancelItsPunctuatorsWhenClosed() {
    processor.close();

    assertThat(context.scheduledPunctuators()).hasSize(2).allMatch(CapturedPunctuator::cancelled);
  }

  private void process(Event.Builder event) {
    processor.process(new Record<>("ndd".getBytes(UTF_8), Output.LedgerEvent.of(event), 0));
  }
}
