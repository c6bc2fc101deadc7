package io.jobgate.topology;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.gate.Gate;
import io.jobgate.registry.Registry;
import io.jobgate.rules.JobRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.jspecify.annotations.Nullable;

/** The running Streams application. */
public final class Pipeline implements AutoCloseable {
  private static final Duration CLOSING = Duration.ofSeconds(25);

  private final KafkaStreams streams;
  private final Restoration restoration = new Restoration();
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<Failure> failure = new CompletableFuture<>();

  private Pipeline(KafkaStreams streams, Cluster cluster) {
    this.streams = streams;
    streams.setGlobalStateRestoreListener(restoration);
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.RUNNING) {
            running.complete(null);
          }
        });
    // Bad records are values in the topology, so what arrives here would only happen again.
    streams.setUncaughtExceptionHandler(
        error -> {
          failure.complete(cluster.explain(error));
          return StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
  }

  /** Creates and checks the topics, then starts. */
  public static Pipeline start(
      Cluster cluster,
      Admin admin,
      Deployment deployment,
      @Nullable Registry registry,
      Counters counters) {
    var setup = new TopicSetup(cluster, admin, deployment.createTopics());
    List<Route> routes = new ArrayList<>();
    for (PlanTopics topics : deployment.plans()) {
      Route route = setup.prepare(topics, deployment.isStateless());
      Ownership.claim(cluster, admin, topics, deployment);
      routes.add(
          registry == null ? route : route.framedWith(registry.outputSchemaId(topics.validated())));
    }
    var gate = new Gate(deployment.policy(), registry, JobRules::check);
    Topology topology =
        deployment.fixedPlan() == null
            ? Topologies.withLedger(routes, gate, counters)
            : Topologies.stateless(routes, gate, deployment.fixedPlan(), counters);
    int largestLetter = routes.stream().mapToInt(Route::largestLetter).max().orElseThrow();
    Properties settings =
        StreamsSettings.of(
            cluster, deployment.applicationId(), deployment.stateDir(), largestLetter);
    var pipeline =
        new Pipeline(
            registry == null
                ? new KafkaStreams(topology, settings)
                : new KafkaStreams(topology, settings, new RegistryClients(registry, routes)),
            cluster);
    pipeline.streams.start();
    return pipeline;
  }

  /** Completes when it first processes records. */
  public CompletableFuture<Void> running() {
    return running;
  }

  /** Completes if it stops for a reason of its own. */
  public CompletableFuture<Failure> failure() {
    return failure;
  }

  public boolean isDead() {
    return failure.isDone()
        || streams.state() == KafkaStreams.State.ERROR
        || streams.state() == KafkaStreams.State.PENDING_ERROR;
  }

  /** Why it is not processing all of its share, if it is not. */
  public Optional<String> obstacle() {
    if (isDead()) {
      return Optional.of(
          "the pipeline has failed" + (failure.isDone() ? ": " + failure.join().getMessage() : ""));
    }
    return switch (streams.state()) {
      case RUNNING -> Optional.empty();
      case CREATED, REBALANCING ->
          restoration
              .describe()
              .or(() -> Optional.of(running.isDone() ? "rebalancing" : "starting"));
      default -> Optional.of("stopping");
    };
  }

  /** For binding Kafka's own metrics. */
  public KafkaStreams streams() {
    return streams;
  }

  /** Commits, and leaves the group so that others take over at once. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.timeout(CLOSING)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
