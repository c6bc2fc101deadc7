package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Child;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Http;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.TestPorts;
import io.jobgate.testing.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Instances of one deployment that list different plans. */
@ExtendWith(Kafka.class)
class PlanListIT {
  @TempDir Path directory;

  @Test
  void shouldServeTheSharedPlanWhileAnInstanceWithMorePlansWaits(TestPlan north, TestPlan south) {
    Instance first = start(north).awaitReadiness("ready");

    Instance second = start(north, "--plan", both(north, south));

    assertThat(second.readinessOnce("waiting"))
        .contains("serve " + north.topics.plan() + ", but this one lists ")
        .contains(south.topics.plan());
    north.send(IntStream.range(0, 40).mapToObj(i -> job("j" + i)).toArray());
    north.awaitValidated(40);

    first.process.close();
    second.awaitReadiness("ready");
    south.send(job("a"));
    south.awaitValidated(1);
  }

  @Test
  void shouldAddAPlanUnderARolloutThatWaitsForReadiness(TestPlan north, TestPlan south) {
    Instance old = start(north).awaitReadiness("ready");
    String[] flags = {"--plan", both(north, south), "--previous-plans", north.topics.plan()};

    Instance first = start(north, flags).awaitReadiness("ready");
    Instance second = start(north, flags).awaitReadiness("ready");
    north.send(job("a").taskId("t"));
    south.send(job("a"));
    north.awaitValidated(1);
    old.process.close();

    south.awaitValidated(1);
    first.awaitReadiness("ready");
    second.awaitReadiness("ready");
    north.send(job("b").taskId("t"));
    assertThat(TestPlan.header(north.awaitLetters(1).get(0), "jobgate.codes"))
        .isEqualTo("TASK_ID_TAKEN");
  }

  @Test
  void shouldReadAPlanThatAStaticMemberAddsAtARestart(TestPlan north, TestPlan south)
      throws IOException {
    String config =
        Files.writeString(
                directory.resolve("static.properties"),
                "group.instance.id=one\nsession.timeout.ms=600000")
            .toString();
    try (Child killed =
        Child.jobgate(directory, north.environment(), "run", "--kafka-config", config)) {
      killed.awaitOutput("Running as");
    }

    start(north, "--plan", both(north, south), "--kafka-config", config).awaitReadiness("ready");

    south.send(job("a"));
    assertThat(south.awaitValidated(1)).containsExactly("+a");
  }

  private static String both(TestPlan north, TestPlan south) {
    return north.topics.plan() + "," + south.topics.plan();
  }

  private Instance start(TestPlan plan, String... flags) {
    int port = TestPorts.next();
    Stream<String> own =
        Stream.of("--http-port", "" + port, "--state-dir", directory.resolve("" + port).toString());
    return new Instance(
        plan.startPipeline(Stream.concat(own, Stream.of(flags)).toArray(String[]::new)), port);
  }

  private record Instance(Cli process, int port) {
    String readiness() {
      return Http.get("http://127.0.0.1:" + port + "/readyz").body();
    }

    String readinessOnce(String start) {
      return Waiting.await()
          .ignoreExceptionsInstanceOf(CompletionException.class)
          .until(this::readiness, body -> body.startsWith(start));
    }

    Instance awaitReadiness(String start) {
      readinessOnce(start);
      return this;
    }
  }
}
