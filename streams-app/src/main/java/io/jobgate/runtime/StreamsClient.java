package io.jobgate.runtime;

import io.jobgate.finding.Failure;
import io.jobgate.kafka.Cluster;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.OutOfOrderSequenceException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One {@link KafkaStreams}, from joining the group to leaving it. */
final class StreamsClient implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsClient.class);
  private static final Duration CLOSING = Duration.ofSeconds(25);

  /**
   * Errors that a failing broker or a long pause causes. A new thread goes on from the last commit.
   */
  private static final List<Class<? extends Exception>> PASSING =
      List.of(
          RetriableException.class,
          ApplicationRecoverableException.class,
          InvalidTxnStateException.class,
          TransactionAbortableException.class,
          OutOfOrderSequenceException.class);

  private final PlanList plans;
  private final KafkaStreams streams;
  private final RestoreProgress restoration = new RestoreProgress();
  private volatile boolean hasRun;

  StreamsClient(PlanList plans, Topology topology, Properties settings, PipelineClients clients) {
    this.plans = plans;
    try {
      streams = new GuardedStreams(topology, settings, clients);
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

  void start(Cluster cluster, Runnable onRunning, Consumer<Throwable> onFailure) {
    streams.setGlobalStateRestoreListener(restoration);
    streams.setStateListener(
        (state, before) -> {
          if (state == KafkaStreams.State.RUNNING) {
            hasRun = true;
            onRunning.run();
          }
        });
    streams.setUncaughtExceptionHandler(
        error -> {
          if (isPassing(error)) {
            LOG.warn("Going back to the last commit: {}", cluster.explain(error).getMessage());
            return StreamThreadExceptionResponse.REPLACE_THREAD;
          }
          // A bad record never throws, so any other error would recur in a new thread.
          onFailure.accept(error);
          return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    streams.start();
  }

  private static boolean isPassing(Throwable error) {
    List<Throwable> chain = Failure.chainOf(error);
    return chain.stream().noneMatch(Failure.class::isInstance)
        && chain.stream()
            .anyMatch(cause -> PASSING.stream().anyMatch(type -> type.isInstance(cause)));
  }

  PlanList plans() {
    return plans;
  }

  KafkaStreams streams() {
    return streams;
  }

  boolean isDead() {
    return streams.state() == KafkaStreams.State.ERROR
        || streams.state() == KafkaStreams.State.PENDING_ERROR;
  }

  /** Why it is not processing, if it is not. */
  Optional<String> obstacle() {
    return switch (streams.state()) {
      case RUNNING -> Optional.empty();
      case CREATED, REBALANCING ->
          restoration.describe().or(() -> Optional.of(hasRun ? "rebalancing" : "starting"));
      default -> Optional.of("stopping");
    };
  }

  /** Commits, and leaves the group so that others take over at once. */
  @Override
  public void close() {
    streams.close(
        CloseOptions.timeout(CLOSING)
            .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
  }
}
