package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.cloudevents.CloudEvent;
import io.cloudevents.core.builder.CloudEventBuilder;
import io.cloudevents.jackson.JsonFormat;
import io.cloudevents.kafka.KafkaMessageFactory;
import io.jobgate.testing.Http;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.TestPlan;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.json.JsonConverter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Records as Kafka Connect's own converter and the CloudEvents SDK write them. */
@ExtendWith(Kafka.class)
class WrappersIT {
  private static final Schema TASK =
      SchemaBuilder.struct()
          .optional()
          .field("task_id", Schema.STRING_SCHEMA)
          .field("location_id", Schema.STRING_SCHEMA)
          .build();
  private static final Schema PROFILE =
      SchemaBuilder.struct().field("frequency_type", Schema.STRING_SCHEMA).build();
  private static final Schema JOB =
      SchemaBuilder.struct()
          .field("id", Schema.STRING_SCHEMA)
          .field("pickup_task", TASK)
          .field("dropoff_task", TASK)
          .field("penalty", Schema.FLOAT64_SCHEMA)
          .field("profile", PROFILE)
          .build();
  private static final Schema LOCATION =
      SchemaBuilder.struct().field("id", Schema.STRING_SCHEMA).build();

  @TempDir Path directory;

  private static Struct row(String id, double penalty) {
    return new Struct(JOB)
        .put("id", id)
        .put("penalty", penalty)
        .put("dropoff_task", new Struct(TASK).put("task_id", id).put("location_id", "shop"))
        .put("profile", new Struct(PROFILE).put("frequency_type", "ONCE_A_WEEK"));
  }

  private static ProducerRecord<byte[], byte[]> converted(
      String topic, boolean schemas, String key, Struct value) {
    try (var converter = new JsonConverter()) {
      converter.configure(Map.of("schemas.enable", schemas), false);
      return new ProducerRecord<>(
          topic,
          0,
          converter.fromConnectData(topic, Schema.STRING_SCHEMA, key),
          converter.fromConnectData(topic, value == null ? null : value.schema(), value));
    }
  }

  private static ProducerRecord<byte[], byte[]> event(
      TestPlan plan, boolean structured, String contentType, byte[] data) {
    CloudEvent event =
        CloudEventBuilder.v1()
            .withId("event-id")
            .withSource(URI.create("/orders"))
            .withType("job")
            .withData(contentType, data)
            .build();
    var writer = KafkaMessageFactory.createWriter(plan.topics.raw(), 0, "event-id".getBytes(UTF_8));
    return structured ? writer.writeStructured(event, new JsonFormat()) : writer.writeBinary(event);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldTakeConnectsJobsEntriesAndCancellations(boolean schemas, TestPlan plan) {
    plan.startPipeline();
    plan.produce(
        converted(
            plan.topics.reference(),
            schemas,
            "location/shop",
            new Struct(LOCATION).put("id", "shop")));
    assertThat(plan.awaitRecords(plan.topics.validatedReference(), 1).get(0).key())
        .asString(UTF_8)
        .isEqualTo("location/shop");
    plan.produce(converted(plan.topics.raw(), schemas, "a", row("a", 5000)));
    plan.produce(converted(plan.topics.raw(), schemas, "a", null));
    assertThat(plan.awaitValidated(2)).containsExactly("+a", "-a");
  }

  @Test
  void shouldPreferAJobWhoseIdIsTheLiteralKey(TestPlan plan) {
    plan.startPipeline();
    plan.produce(converted(plan.topics.raw(), false, "", row("a", 5000)));
    plan.produce(converted(plan.topics.raw(), false, "", row("\"a\"", 5000)));
    plan.produce(converted(plan.topics.raw(), false, "a", null));
    assertThat(plan.awaitValidated(3)).containsExactly("+a", "+\"a\"", "-\"a\"");
  }

  @Test
  void shouldTakeCloudEventsInBothModesWithoutALedgerToo(TestPlan plan) {
    plan.startPipeline("--stateless");
    for (boolean structured : List.of(true, false)) {
      plan.produce(event(plan, structured, "application/json", job("json-" + structured).bytes()));
      plan.produce(
          event(
              plan,
              structured,
              "application/protobuf",
              job("binary-" + structured).proto().toByteArray()));
    }
    plan.produce(converted(plan.topics.raw(), true, "json-true", null));
    assertThat(plan.awaitValidated(5))
        .containsExactlyInAnyOrder(
            "+json-true", "+binary-true", "+json-false", "+binary-false", "-json-true");
  }

  @Test
  void shouldMarkEditAndReplayAWrappedJob(TestPlan plan) throws IOException {
    String url = plan.startConsole();
    List<ProducerRecord<byte[], byte[]>> records =
        List.of(
            converted(plan.topics.raw(), true, "row", row("row", -7)),
            event(
                plan,
                true,
                "application/protobuf",
                job("event").with("penalty", "-7").proto().toByteArray()));
    records.forEach(plan::produce);
    List<ConsumerRecord<byte[], byte[]>> letters = plan.awaitLetters(2);
    assertThat(letters)
        .extracting(letter -> TestPlan.header(letter, "jobgate.job.id"))
        .containsExactly("row", "event");
    TestPlan.awaitLettersInConsole(url, "open", 2);

    for (int i = 0; i < 2; i++) {
      String id = "0-" + letters.get(i).offset();
      assertThat(letters.get(i).value()).isEqualTo(records.get(i).value());
      assertThat(
              plan.run("dlq", "show", id)
                  .succeeded()
                  .out()
                  .lines()
                  .filter(line -> line.startsWith(">")))
          .singleElement()
          .asString()
          .contains("\"penalty\": -7");
      assertThat(Http.get(url + "/letters/" + id).body()).containsPattern("<mark>.*penalty.*-7");
      String shown =
          plan.run("dlq", "show", "--output", "json", id)
              .succeeded()
              .json()
              .get(0)
              .get("payload")
              .asText();
      plan.run(
              "dlq",
              "replay",
              id,
              "--file",
              Files.writeString(directory.resolve("fixed"), shown.replace("-7", "5000")).toString())
          .succeeded();
    }
    assertThat(plan.awaitValidated(2)).containsExactly("+row", "+event");
    assertThat(plan.letterStates()).containsExactly("row resolved", "event resolved");
  }
}
