package io.jobgate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import io.jobgate.Failure;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.cluster.Publisher;
import io.jobgate.cluster.TopicReader;
import io.jobgate.export.Export;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.rules.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** One contender in its own JVM, and the ways to load it. */
final class Run implements AutoCloseable {
  private static final int STEADY_PER_SECOND = 1000;

  /** On two cores, the compiler takes most of one for this long. */
  private static final Duration WARM_UP = Duration.ofSeconds(40);

  private static final int WARM_UP_BATCH = 200_000;

  /** Warm-up jobs are numbered from here, apart from those that are measured. */
  private static final int WARM_UP_JOBS = 100_000_000;

  final Jvm process;
  final List<PlanTopics> plans;

  private final Rig rig;
  private final Contender contender;

  Run(Rig rig, Contender contender, Jvm process, List<PlanTopics> plans) {
    this.rig = rig;
    this.contender = contender;
    this.process = process;
    this.plans = plans;
  }

  /** Gives a ledger the plan that a stateless pipeline has from its file. */
  void loadPlan(PlanTopics plan) {
    if (contender != Contender.LEDGER) {
      return;
    }
    Model model = Workload.plan(Workload.VEHICLES);
    try (var publisher = new Publisher(rig.cluster, plan.reference())) {
      Stream.of(ReferenceKind.values())
          .forEach(
              kind ->
                  kind.entriesOf(model)
                      .forEach(
                          entry ->
                              publisher.send(
                                  ReferenceKey.of(kind, entry).toString(), entry.toByteArray())));
      publisher.flush();
    }
    Export.of(rig.cluster, rig.admin, plan, Policy.DEFAULT, Duration.ofMinutes(1));
  }

  /** Gives every contender's compiler the same time. */
  void warmUp(PlanTopics plan) {
    Instant end = Instant.now().plus(WARM_UP);
    for (int from = WARM_UP_JOBS; Instant.now().isBefore(end); from += WARM_UP_BATCH) {
      drain(plan, from, from + WARM_UP_BATCH);
    }
  }

  /**
   * Seconds from a backlog's release to the commit of its last output. The jobs are written in one
   * transaction, so that they appear at once and their producer takes no time from the contender.
   */
  double drain(PlanTopics plan, int from, int to) {
    try (var producer =
            rig.cluster.producer(
                Map.of(
                    "transactional.id",
                    "load",
                    "transaction.timeout.ms",
                    600_000,
                    "linger.ms",
                    50));
        var outputs = outputsOf(plan)) {
      long before = committedOffsets(outputs);
      producer.initTransactions();
      producer.beginTransaction();
      IntStream.range(from, to).forEach(number -> send(producer, plan, Workload.job(number)));
      producer.flush();
      producer.commitTransaction();
      long released = System.nanoTime();
      // Markers take offsets too, so reaching the count only means that the end is near.
      long[] last = {0, 0};
      process.until(
          () -> {
            long offsets = committedOffsets(outputs);
            if (offsets != last[0]) {
              last[0] = offsets;
              last[1] = System.nanoTime();
            }
            return offsets - before >= to - from
                && System.nanoTime() - last[1] > Duration.ofMillis(700).toNanos();
          });
      requireExactly(outputs, plan, from, to);
      return (last[1] - released) / 1e9;
    }
  }

  /** Milliseconds from publishing each good job to reading it committed, in order of sending. */
  double[] steadily(PlanTopics plan, int from, int to) {
    var sentAt = new AtomicLongArray(to - from);
    double[] millis = new double[to - from];
    int[] awaited = {
      (int) IntStream.range(from, to).filter(number -> !Workload.isBad(number)).count()
    };
    try (var producer = rig.cluster.producer(Map.of());
        var reader = new TopicReader(rig.cluster, rig.admin, List.of(plan.validated()))) {
      reader.skipToEnd();
      CompletableFuture<Void> sending =
          CompletableFuture.runAsync(
              () -> {
                long start = System.nanoTime();
                for (int i = 0; i < to - from; i++) {
                  // From when it was due, so that a stalled sender hides no delay.
                  sentAt.set(i, start + i * (1_000_000_000L / STEADY_PER_SECOND));
                  while (System.nanoTime() < sentAt.get(i)) {
                    LockSupport.parkNanos(sentAt.get(i) - System.nanoTime());
                  }
                  send(producer, plan, Workload.job(from + i));
                }
              });
      process.until(
          () -> {
            for (long turnEnds = System.nanoTime() + Duration.ofMinutes(2).toNanos();
                awaited[0] > 0 && System.nanoTime() < turnEnds; ) {
              for (ConsumerRecord<byte[], byte[]> record : reader.poll()) {
                int number =
                    Integer.parseInt(
                        new String(record.key(), UTF_8).substring(Workload.id(0).length() - 1));
                millis[number - from] = (System.nanoTime() - sentAt.get(number - from)) / 1e6;
                awaited[0] -= Workload.isBad(number) ? 0 : 1;
              }
            }
            return awaited[0] == 0;
          });
      sending.join();
    }
    return IntStream.range(from, to)
        .filter(number -> !Workload.isBad(number))
        .mapToDouble(number -> millis[number - from])
        .toArray();
  }

  /** Milliseconds from sending one record to the next committed record on another topic. */
  double roundTrip(String from, String key, Message value, String to) {
    try (var publisher = new Publisher(rig.cluster, from);
        var reader = new TopicReader(rig.cluster, rig.admin, List.of(to))) {
      reader.skipToEnd();
      reader.poll();
      long start = System.nanoTime();
      publisher.send(key, value.toByteArray());
      process.until(() -> !reader.poll().isEmpty());
      return (System.nanoTime() - start) / 1e6;
    }
  }

  private KafkaConsumer<byte[], byte[]> outputsOf(PlanTopics plan) {
    KafkaConsumer<byte[], byte[]> consumer = rig.cluster.consumer(Map.of());
    consumer.assign(
        Stream.of(plan.validated(), plan.deadLetters())
            .flatMap(topic -> consumer.partitionsFor(topic).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    consumer.endOffsets(consumer.assignment()).forEach(consumer::seek);
    return consumer;
  }

  private static long committedOffsets(KafkaConsumer<byte[], byte[]> outputs) {
    return outputs.endOffsets(outputs.assignment()).values().stream()
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Counts the records themselves: every good job published once, and every bad one refused. */
  private void requireExactly(
      KafkaConsumer<byte[], byte[]> outputs, PlanTopics plan, int from, int to) {
    Map<TopicPartition, Long> ends = outputs.endOffsets(outputs.assignment());
    long published = 0;
    long refused = 0;
    while (ends.entrySet().stream()
        .anyMatch(end -> outputs.position(end.getKey()) < end.getValue())) {
      ConsumerRecords<byte[], byte[]> records = outputs.poll(Duration.ofMillis(100));
      long letters = records.records(new TopicPartition(plan.deadLetters(), 0)).size();
      refused += letters;
      published += records.count() - letters;
    }
    long bad =
        contender == Contender.COPY ? 0 : IntStream.range(from, to).filter(Workload::isBad).count();
    if (refused != bad || published != to - from - bad) {
      throw new Failure(
          contender.label()
              + " published "
              + published
              + " and refused "
              + refused
              + " of "
              + (to - from)
              + " jobs, "
              + bad
              + " of them bad");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A lost job shows in the counts.
  private static void send(Producer<byte[], byte[]> producer, PlanTopics plan, Job job) {
    producer.send(
        new ProducerRecord<>(plan.raw(), job.getIdBytes().toByteArray(), job.toByteArray()));
  }

  @Override
  public void close() {
    process.close();
    rig.cluster.get(rig.admin.deleteTopics(rig.cluster.get(rig.admin.listTopics().names())).all());
  }
}
