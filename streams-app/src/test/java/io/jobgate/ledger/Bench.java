package io.jobgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.Letter;
import io.jobgate.deadletter.LetterWriter;
import io.jobgate.desk.LetterState;
import io.jobgate.desk.TopicsView;
import io.jobgate.gate.Admission;
import io.jobgate.gate.Gate;
import io.jobgate.ndd.Model;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.read.Payload;
import io.jobgate.rules.Policy;
import io.jobgate.rules.Report;
import io.jobgate.stored.Delivery;
import io.jobgate.stored.Event;
import io.jobgate.stored.Reference;
import io.jobgate.stored.Stored;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.v1.Source;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** A ledger with a clock, a store to restart from, and a reader of its topics. */
final class Bench implements Effects {
  private static final PlanTopics TOPICS = new PlanTopics("ndd");

  /** The validated topic, compacted. */
  final Map<String, ValidatedJob> published = new TreeMap<>();

  final Map<String, Stored> state = new TreeMap<>();

  private final List<String> written = new ArrayList<>();
  private final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
  final TombstoneKeepingStorage storage = new TombstoneKeepingStorage();
  private Gate gate;
  private long offset;
  long now = 1_000_000;

  Ledger ledger;

  Bench() {
    restart();
  }

  /** Opens a new ledger on nothing but the store. */
  void restart(String... rules) {
    gate = new Gate(Policy.parse(List.of(rules)));
    ledger =
        new Ledger(
            new Ledger.Setup("ndd", gate, "", Duration.ofDays(30), () -> now),
            new Plan(),
            storage,
            this);
  }

  Gate gate() {
    return gate;
  }

  Arrival next() {
    return at(0, ++offset, now);
  }

  static Arrival at(int partition, long offset, long timestamp) {
    Source source =
        Source.newBuilder()
            .setTopic("raw")
            .setPartition(partition)
            .setOffset(offset)
            .setTimestamp(timestamp)
            .build();
    return Arrival.of(
        Event.newBuilder().setDelivery(Delivery.newBuilder().setSource(source)).build());
  }

  Outcome send(Jobs.Draft job) {
    return send(job, next()).outcome();
  }

  Decision send(Jobs.Draft job, Arrival arrival) {
    return ledger.submit((Admission.Admitted) gate.admit(Payload.of(job.bytes())), arrival);
  }

  Decision cancel(String id) {
    return ledger.cancel(id, next());
  }

  void load(String... modelParts) {
    Model model = Plans.model(modelParts);
    for (ReferenceKind kind : ReferenceKind.values()) {
      kind.entriesOf(model)
          .forEach(
              entry ->
                  ledger.change(
                      Reference.newBuilder()
                          .setKey(ReferenceKey.of(kind, entry).toString())
                          .setValue(entry.toByteString())
                          .build(),
                      next()));
    }
  }

  void delete(String key) {
    ledger.change(Reference.newBuilder().setKey(key).build(), next());
  }

  /**
   * Lets time pass, does all that is then due, and returns what was written since the last call.
   */
  List<String> after(Duration pause) {
    now += pause.toMillis();
    for (int steps = 0; ledger.step(); steps++) {
      assertThat(steps).isLessThan(100_000);
    }
    List<String> since = List.copyOf(written);
    written.clear();
    return since;
  }

  List<String> atOnce() {
    return after(Duration.ZERO);
  }

  List<String> onceQuiet() {
    return after(Rechecks.QUIET);
  }

  @Override
  public void publish(String jobId, byte[] validated, Delivery delivery) {
    try {
      published.put(jobId, ValidatedJob.parseFrom(validated));
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
    written.add("+" + jobId);
    append(TOPICS.validated(), jobId, validated, List.of());
    if (published.size() < 50) {
      assertThat(
              published.values().stream()
                  .flatMap(job -> job.getTasksList().stream())
                  .map(Task::getTaskId))
          .as("task ids after every record")
          .doesNotHaveDuplicates();
    }
  }

  @Override
  public void withdraw(String jobId, Delivery delivery) {
    assertThat(published.remove(jobId)).isNotNull();
    written.add("-" + jobId);
    append(TOPICS.validated(), jobId, null, List.of());
  }

  @Override
  public void hold(String jobId, ByteString job, Delivery delivery, Report report) {
    written.add(jobId + " " + String.join(",", report.errorCodes()));
    var input = new Input(delivery.getSource(), null, job.toByteArray(), List.of());
    LetterWriter.Draft letter = new LetterWriter(1 << 20).write(input, "held", jobId, report);
    append(TOPICS.deadLetters(), jobId, letter.value(), letter.headers());
  }

  @Override
  public void state(String key, byte[] value) {
    state.compute(key, (name, old) -> value == null ? null : Formats.decode(value));
    append(TOPICS.state(), key, value, List.of());
  }

  /** The letters that `dlq list --state held` would show. */
  List<Letter> heldLetters() {
    try (var view = new TopicsView(TOPICS, records)) {
      return view.lettersIn(LetterState.HELD);
    }
  }

  private void append(String topic, String key, byte[] value, List<Header> headers) {
    records.add(
        new ConsumerRecord<>(
            topic,
            0,
            records.size(),
            now,
            TimestampType.CREATE_TIME,
            0,
            0,
            key.getBytes(UTF_8),
            value,
            new RecordHeaders(headers),
            Optional.empty()));
  }
}
