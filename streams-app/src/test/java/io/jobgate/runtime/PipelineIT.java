package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.TestPlan.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Cli;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.TestPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Kafka.class)
class PipelineIT {
  @Test
  void shouldTakeJobsFromSendToTail(TestPlan plan) {
    plan.startPipeline();

    plan.send(job("a"), "garbage", job("b").with("penalty", "0"));
    plan.run("cancel", "a").succeeded();

    assertThat(plan.awaitValidated(2)).containsExactly("+a", "-a");
    assertThat(plan.awaitLetters(2))
        .extracting(letter -> header(letter, "jobgate.codes"))
        .containsExactlyInAnyOrder("UNREADABLE", "PENALTY_NOT_POSITIVE");
    assertThat(
            plan.run("tail", "--from-beginning", "--until-end", "--output", "json")
                .succeeded()
                .json())
        .extracting(
            line -> line.get("status").asText() + " " + line.at("/validated/job/id").asText())
        .containsExactly("accepted a", "withdrawn ");
  }

  @Test
  void shouldKeepAnInputAtTheBrokersLimitWhole(TestPlan plan) {
    plan.startPipeline();
    byte[] largest = new byte[1_048_588 - 72];
    new Random(1).nextBytes(largest);

    plan.produce(new ProducerRecord<>(plan.topics.raw(), largest));

    ConsumerRecord<byte[], byte[]> letter = plan.awaitLetters(1).get(0);
    assertThat(letter.value()).isEqualTo(largest);
    assertThat(header(letter, "jobgate.truncated")).isNull();
  }

  @Test
  void shouldGoOnPastALetterThatAnExistingTopicCannotTake(TestPlan plan) {
    plan.create(plan.topics.raw(), Map.of());
    plan.create(plan.topics.deadLetters(), Map.of());
    byte[] largest = new byte[1_048_588 - 72];
    new Random(1).nextBytes(largest);
    plan.produce(new ProducerRecord<>(plan.topics.raw(), largest));
    plan.send(job("next"));

    plan.startPipeline();

    assertThat(header(plan.awaitLetters(1).get(0), "jobgate.truncated")).isEqualTo("true");
    assertThat(plan.awaitValidated(1)).containsExactly("+next");
  }

  @Test
  void shouldProcessARecordFromTheFarFuture(TestPlan plan) {
    plan.create(
        plan.topics.raw(), Map.of("message.timestamp.after.max.ms", Long.toString(Long.MAX_VALUE)));
    plan.startPipeline();

    plan.produce(
        new ProducerRecord<>(
            plan.topics.raw(),
            0,
            Long.MAX_VALUE / 2,
            null,
            job("a").bytes(),
            List.of(new RecordHeader("empty", null))));

    assertThat(plan.awaitRecords(plan.topics.validated(), 1).get(0).timestamp())
        .isLessThanOrEqualTo(System.currentTimeMillis());
  }

  @Test
  void shouldProcessARecordWithoutATimestamp(TestPlan plan) throws ReflectiveOperationException {
    plan.startPipeline();
    var record = new ProducerRecord<byte[], byte[]>(plan.topics.raw(), job("a").bytes());
    // Other clients send -1; Java's constructor will not.
    var timestamp = ProducerRecord.class.getDeclaredField("timestamp");
    timestamp.setAccessible(true);
    timestamp.set(record, -1L);

    plan.produce(record);

    assertThat(plan.awaitRecords(plan.topics.raw(), 1).get(0).timestamp()).isEqualTo(-1);
    assertThat(plan.awaitValidated(1)).containsExactly("+a");
  }

  @Test
  void shouldNameEverySettingThatWouldLoseData(TestPlan plan) {
    plan.create(plan.topics.deadLetters(), Map.of("cleanup.policy", "compact"));
    plan.create(plan.topics.validated(), Map.of("max.message.bytes", "1000"));

    assertThat(plan.run("run").failure())
        .contains(
            ".dlq has cleanup.policy=compact",
            ".validated has cleanup.policy=delete",
            ".validated has max.message.bytes=1000");
  }

  @Test
  void shouldCreateNothingWhenForbidden(TestPlan plan) {
    assertThat(plan.run("run", "--no-create-topics").failure())
        .contains(plan.topics.raw(), plan.topics.deadLetters());
    assertThat(plan.exists(plan.topics.raw())).isFalse();
  }

  @Test
  void shouldSayThatAModelsMisspeltListOfJobsWasNotSent(TestPlan plan) {
    Cli.Result sent =
        plan.pipe(Jobs.json("{'jobs':[" + job("a") + "],'job':[" + job("b") + "]}"), "send", "-");

    assertThat(sent.exit()).isEqualTo(1);
    assertThat(sent.err()).contains("not sent: Model has no field \"job\"");
    assertThat(plan.records(plan.topics.raw())).hasSize(1);
  }

  @Test
  void shouldKeepItsStateWhereTheKafkaConfigSays(TestPlan plan, @TempDir Path directory)
      throws IOException {
    Path state = directory.resolve("state");
    Path config = Files.writeString(directory.resolve("kafka.properties"), "state.dir=" + state);
    plan.environment().remove("JOBGATE_STATE_DIR");

    Cli pipeline = plan.startPipeline("--kafka-config", config.toString());
    plan.send(job("a"));
    plan.awaitValidated(1);
    pipeline.close();

    assertThat(state.resolve(plan.topics.plan())).isNotEmptyDirectory();
  }
}
