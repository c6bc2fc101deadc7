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
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running Streams application. */
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final Duration CLOSING = Duration.ofSeconds(25);

  /** What a failing broker or a long pause causes. A new thread goes on from the last commit. */
  private static final List<Class<? extends Exception>> PASSING =
      List.of(
          RetriableException.class,
          ApplicationRecoverableException.class,
          InvalidTxnStateException.class,
          TransactionAbortableException.class,
          OutOfOrderSequenceException.class);

  private final KafkaStreams streams;
  private final TopicWatch watch;
  private final Restoration restoration = new Restoration();
  private final CompletableFuture<Void> running = new CompletableFuture<>();
  private final CompletableFuture<Failure> failure = new CompletableFuture<>();

  private Pipeline(KafkaStreams streams, TopicWatch watch, Cluster cluster) {
    this.streams = streams;
    this.watch = watch;
    streams.setGlobalStateRestoreListener(restoration);
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.RUNNING) {
            running.complete(null);
          }
        });
    streams.setUncaughtExceptionHandler(
        error -> {
          if (isPassing(error)) {
            LOG.warn("Going back to the last commit: {}", cluster.explain(error).getMessage());
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          // Bad records are values in the topology, so anything else would only happen again.
          // Streams does not say which topic it misses.
          failure.complete(
              error instanceof MissingSourceTopicException
                  ? watch.failure().orElseGet(() -> cluster.explain(error))
                  : cluster.explain(error));
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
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
    if (!deployment.isStateless()) {
      setup.prepareInternal(deployment.applicationId());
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
            open(
                topology,
                settings,
                new PipelineClients(registry, routes, deployment.skipExpired())),
            new TopicWatch(cluster, admin, setup.prepared()),
            cluster);
    try {
      pipeline.watch.start(pipeline.failure::complete);
      pipeline.streams.start();
      return pipeline;
    } catch (RuntimeException e) {
      pipeline.close();
      throw e;
    }
  }

  private static KafkaStreams open(
      Topology topology, Properties settings, PipelineClients clients) {
    try {
      return new GuardedStreams(topology, settings, clients);
    } catch (StreamsException e) {
      if (String.valueOf(e.getMessage()).contains("state")
          && String.valueOf(e.getMessage()).contains("directory")) {
        throw new Failure(
            "cannot use "
                + settings.get(StreamsConfig.STATE_DIR_CONFIG)
                + ": it is not writable, or another instance has it; give each its own --state-dir",
            e);
      }
      throw e;
    }
  }

  private static boolean isPassing(Throwable error) {
    List<Throwable> chain = Failure.chainOf(error);
    return chain.stream().noneMatch(Failure.class::isInstance)
        && chain.stream()
            .anyMatch(cause -> PASSING.stream().anyMatch(type -> type.isInstance(cause)));
  }

  /** Completes when it first processes records. */
  public CompletableFuture<Void> running() {
    return running;
  }

  /** Completes if it must stop for a reason of its own. */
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
    watch.close();
    streams.close(
        CloseOptions.timeout(CLOSING)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
