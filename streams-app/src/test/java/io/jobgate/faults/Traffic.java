package io.jobgate.faults;

import static io.jobgate.testing.Jobs.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.kafka.Cluster;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.plan.MatrixManifest;
import io.jobgate.testing.Apicurio;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Steady, seeded input for several plans: good, bad, updated and cancelled jobs, and reference
 * changes.
 */
final class Traffic implements AutoCloseable {
  private static final int PLACES = 40;
  private static final Duration BETWEEN_REFERENCE_CHANGES = Duration.ofSeconds(7);

  private final List<PlanTopics> plans;
  private final int jobsInAPlan;
  private final Random random;
  private final KafkaProducer<byte[], byte[]> producer;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final AtomicReference<Throwable> error = new AtomicReference<>();
  private final Map<String, byte[]> lastSent = new HashMap<>();
  private long sent;
  private int schemaId;

  Traffic(Cluster cluster, List<PlanTopics> plans, int jobsInAPlan, long seed) {
    this.plans = plans;
    this.jobsInAPlan = jobsInAPlan;
    random = new Random(seed);
    producer =
        cluster.producer(
            Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG,
                600_000,
                ProducerConfig.MAX_BLOCK_MS_CONFIG,
                600_000));
  }

  /** Loads each plan, with a first version of each of its jobs. */
  synchronized void fill() {
    for (PlanTopics plan : plans) {
      send(plan.reference(), "dimensions", Jobs.json(Plans.DIMENSIONS));
      moveDepot(plan);
      IntStream.range(0, PLACES)
          .forEach(
              place ->
                  send(plan.reference(), "location/place-" + place, "id: 'place-" + place + "'"));
      for (String id : List.of("van", "truck")) {
        send(plan.reference(), "vehicle/" + id, Jobs.json(Plans.vehicle(id, 500)));
        send(
            plan.reference(),
            "vehicleClass/" + id,
            Jobs.json(Plans.vehicleClass(id, "time minutes")));
      }
      startMatrixLoad(plan).run();
      IntStream.range(0, jobsInAPlan)
          .forEach(number -> send(plan.raw(), "job-" + number, good("job-" + number)));
    }
    producer.flush();
  }

  void start(int perSecond) {
    repeat(Duration.ofMillis(50), () -> IntStream.range(0, perSecond / 20).forEach(i -> sendOne()));
    repeat(BETWEEN_REFERENCE_CHANGES, this::changeReference);
  }

  synchronized long sent() {
    return sent;
  }

  /** From now on, some jobs are framed with this schema. */
  synchronized void frameWith(int id) {
    schemaId = id;
  }

  /** Changes the enrichment of about half of the plan's jobs. */
  synchronized void moveDepot(PlanTopics plan) {
    send(
        plan.reference(),
        "location/depot",
        "id: 'depot' geocode { latitude: 0 longitude: " + random.nextFloat() + " }");
  }

  /**
   * Sends half of a new matrix, which lacks the road to one place. The result sends the rest, and
   * completes it.
   */
  synchronized Runnable startMatrixLoad(PlanTopics plan) {
    int cutOff = random.nextInt(PLACES);
    var manifest =
        new MatrixManifest(
            TransitGenerator.newBuilder().setId("minutes").build(), "v" + sent, PLACES);
    IntConsumer sendPart =
        place ->
            send(
                plan.reference(),
                manifest.keys().get(place).toString(),
                "transits { fromId: '"
                    + (place == cutOff ? "nowhere" : "depot")
                    + "' toId: 'place-"
                    + place
                    + "' value: 1 }");
    IntStream.range(0, PLACES / 2).forEach(sendPart);
    return () -> {
      synchronized (this) {
        IntStream.range(PLACES / 2, PLACES).forEach(sendPart);
        send(plan.reference(), "transitGenerator/minutes", manifest.toRecord().toByteArray());
      }
    };
  }

  /** A job that passes under every reference change, on each raw partition in turn. */
  synchronized String sendSentinel(PlanTopics plan, int partition) {
    String id = "sentinel-" + sent;
    Job job = job(id).at("depot").proto();
    send(
        new ProducerRecord<>(
            plan.raw(),
            partition,
            id.getBytes(UTF_8),
            schemaId == 0 ? job.toByteArray() : Apicurio.framed(schemaId, "020e", job)));
    return id;
  }

  private synchronized void sendOne() {
    String topic = plans.get(random.nextInt(plans.size())).raw();
    String id = "job-" + random.nextInt(jobsInAPlan);
    int roll = random.nextInt(100);
    if (roll < 5) {
      send(topic, id, (byte[]) null);
    } else if (roll < 8) {
      send(topic, id, job(id).with("penalty", "0").bytes());
    } else if (roll < 9) {
      send(topic, null, "garbage " + sent);
    } else if (roll < 14) {
      send(
          topic,
          id,
          job(id)
              .with(
                  "dropoffTask",
                  Jobs.task("wanted-" + random.nextInt(jobsInAPlan / 20), "depot", ""))
              .bytes());
    } else {
      send(
          topic,
          id,
          roll < 19 && lastSent.containsKey(topic + id) ? lastSent.get(topic + id) : good(id));
    }
  }

  private byte[] good(String id) {
    Jobs.Draft job =
        job(id)
            .with("penalty", Long.toString(1000 + sent))
            .with(
                "dropoffTask",
                Jobs.task(
                    id + ":d",
                    "place-" + random.nextInt(PLACES),
                    Jobs.quantity("weight", random.nextInt(520))));
    if (random.nextBoolean()) {
      job.pickup();
    }
    int format = random.nextInt(10);
    return format > 1
        ? job.bytes()
        : format == 0 && schemaId != 0
            ? Apicurio.framed(schemaId, "020e", job.proto())
            : job.proto().toByteArray();
  }

  private synchronized void changeReference() {
    String topic = plans.get(random.nextInt(plans.size())).reference();
    String place = "place-" + random.nextInt(4);
    switch (random.nextInt(5)) {
      case 0 -> send(topic, "location/" + place, (byte[]) null);
      case 1 ->
          send(topic, "vehicle/truck", Jobs.json(Plans.vehicle("truck", 480 + random.nextInt(50))));
      case 2 -> send(topic, "location/" + place, "id: 'another'");
      default -> send(topic, "location/" + place, "id: '" + place + "'");
    }
  }

  private void send(String topic, String key, String value) {
    send(topic, key, value.getBytes(UTF_8));
  }

  private void send(String topic, String key, byte[] value) {
    if (value != null) {
      lastSent.put(topic + key, value);
    }
    send(new ProducerRecord<>(topic, key == null ? null : key.getBytes(UTF_8), value));
  }

  private void send(ProducerRecord<byte[], byte[]> record) {
    sent++;
    var unused = producer.send(record, (metadata, failure) -> error.compareAndSet(null, failure));
  }

  private void repeat(Duration interval, Runnable action) {
    var unused =
        timer.scheduleAtFixedRate(
            () -> {
              try {
                action.run();
              } catch (RuntimeException e) {
                error.compareAndSet(null, e);
              }
            },
            interval.toMillis(),
            interval.toMillis(),
            TimeUnit.MILLISECONDS);
  }

  /** Stops, once the brokers have taken all that was sent. */
  void finish() throws InterruptedException {
    timer.shutdown();
    assertThat(timer.awaitTermination(2, TimeUnit.MINUTES)).isTrue();
    producer.flush();
    assertThat(error.get()).isNull();
  }

  @Override
  public void close() {
    timer.shutdownNow();
    producer.close(Duration.ZERO);
  }
}
