package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.TestPlan.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Plans;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.Waiting;
import java.nio.file.Path;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Kafka.class)
class LedgerIT {
  @Test
  void shouldHoldReleaseAndWithdraw(TestPlan plan) {
    plan.startPipeline();
    plan.load(Plans.locations("depot"));
    plan.send(job("a"));
    assertThat(header(plan.awaitLetters(1).get(0), "jobgate.codes")).isEqualTo("UNKNOWN_LOCATION");

    plan.load(Plans.locations("shop"));
    assertThat(plan.awaitValidated(1)).containsExactly("+a");

    plan.run("reference", "delete", "location/shop").succeeded();
    assertThat(plan.awaitValidated(2)).containsExactly("+a", "-a");
    assertThat(header(plan.awaitLetters(2).get(1), "jobgate.status")).isEqualTo("held");
  }

  @Test
  void shouldHandOverATaskIdAfterItsWithdrawal(TestPlan plan) {
    plan.startPipeline();
    plan.send(job("first").taskId("t"));
    plan.awaitValidated(1);
    plan.send(job("second").taskId("t"));
    plan.awaitLetters(1);

    plan.run("cancel", "first").succeeded();

    assertThat(plan.awaitValidated(3)).containsExactly("+first", "-first", "+second");
  }

  @Test
  void shouldKeepPlansApartAndWholeWhenOneIsAdded(
      TestPlan north, TestPlan south, @TempDir Path emptyState) {
    Cli alone = north.startPipeline();
    north.send(job("a").taskId("t"));
    north.awaitValidated(1);
    alone.close();

    north.startPipeline(
        "--plan",
        south.topics.plan(),
        "--plan",
        north.topics.plan(),
        "--state-dir",
        emptyState.toString());
    Waiting.await().until(() -> south.exists(south.topics.deadLetters()));
    south.send(job("a").taskId("t"));
    north.send(job("b").taskId("t"));

    assertThat(south.awaitValidated(1)).containsExactly("+a");
    assertThat(header(north.awaitLetters(1).get(0), "jobgate.codes")).isEqualTo("TASK_ID_TAKEN");
    assertThat(north.awaitValidated(1)).containsExactly("+a");
  }

  @Test
  void shouldReportAHoldAsARejectionWhenStateless(TestPlan plan) {
    plan.startPipeline(
        "--stateless", "--model", Checkout.file("examples/data/plan.json").toString());

    plan.send(job("a").at("bakery"), job("b").at("nowhere"));

    assertThat(plan.awaitValidated(1)).containsExactly("+a");
    ConsumerRecord<byte[], byte[]> letter = plan.awaitLetters(1).get(0);
    assertThat(header(letter, "jobgate.status") + " " + header(letter, "jobgate.codes"))
        .isEqualTo("rejected UNKNOWN_LOCATION");
  }
}
