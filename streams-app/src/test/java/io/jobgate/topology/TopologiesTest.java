package io.jobgate.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.check.JobChecker;
import io.jobgate.finding.Policy;
import io.jobgate.kafka.PlanOutputs;
import java.util.List;
import org.junit.jupiter.api.Test;

class TopologiesTest {
  /** Task ids and internal topics derive from these, and users' stored state depends on them. */
  @Test
  void shouldKeepTheReleasedSubTopologiesAndInternalNames() {
    String description =
        Topologies.withLedger(
                List.of(PlanOutputs.ofRetired("ndd")),
                new JobChecker(Policy.DEFAULT),
                Counters.NONE)
            .describe()
            .toString();

    assertThat(description)
        .containsSubsequence(
            "Sub-topology: 0",
            "Source: inputs",
            "Sub-topology: 1",
            "(topics: [plans-repartition])",
            "Processor: ledgers (stores: [ledger])")
        .contains(
            "Sink: validated", "Sink: state", "Sink: dead-letters", "Sink: intake-dead-letters")
        .doesNotContain("Sub-topology: 2");
  }
}
