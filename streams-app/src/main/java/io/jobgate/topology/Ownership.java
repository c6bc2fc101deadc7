package io.jobgate.topology;

import static io.jobgate.rules.Words.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.cluster.Publisher;
import io.jobgate.cluster.TopicAdmin;
import io.jobgate.cluster.TopicReader;
import io.jobgate.ledger.Formats;
import io.jobgate.ledger.StateKeys;
import io.jobgate.stored.Owner;
import io.jobgate.stored.Stored;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;

/**
 * Ties a plan to the one deployment whose ledger holds it, by the first record of its state topic.
 */
public final class Ownership {
  private Ownership() {}

  /** The application id; empty where no ledger has served the plan. */
  public static Optional<String> ownerOf(Cluster cluster, Admin admin, PlanTopics topics) {
    return exists(cluster, admin, topics.state())
        ? readOwner(cluster, admin, topics)
        : Optional.empty();
  }

  private static boolean exists(Cluster cluster, Admin admin, String topic) {
    return !TopicAdmin.describe(cluster, admin, List.of(topic)).isEmpty();
  }

  private static Optional<String> readOwner(Cluster cluster, Admin admin, PlanTopics topics) {
    try (var reader = new TopicReader(cluster, admin, List.of(topics.state()))) {
      return reader
          .first(
              record ->
                  Arrays.equals(record.key(), StateKeys.OWNER.getBytes(UTF_8))
                      && record.value() != null)
          .map(record -> Formats.decode(record.value()).getOwner().getApplicationId());
    }
  }

  /** Refuses to serve a plan in a way that would leave its validated topic wrong. */
  static void claim(Cluster cluster, Admin admin, PlanTopics topics, Deployment deployment) {
    if (deployment.isStateless()) {
      requireNoOwner(cluster, admin, topics);
    } else {
      takeOrConfirm(cluster, admin, topics, deployment.applicationId());
      requireChangelog(cluster, admin, topics, deployment.applicationId());
    }
  }

  private static void requireNoOwner(Cluster cluster, Admin admin, PlanTopics topics) {
    Optional<String> owner = ownerOf(cluster, admin, topics);
    if (owner.isPresent()) {
      throw new Failure(
          "plan "
              + topics.plan()
              + " is kept by the ledger of "
              + quote(owner.get())
              + ", whose held jobs --stateless would lose; leave the flag out, or use another --plan");
    }
  }

  private static void takeOrConfirm(
      Cluster cluster, Admin admin, PlanTopics topics, String applicationId) {
    // The state topic has just been made sure of, though some broker may not know it yet.
    Optional<String> owner = readOwner(cluster, admin, topics);
    if (owner.isEmpty()) {
      requireUnused(cluster, admin, topics);
      try (var publisher = new Publisher(cluster, topics.state())) {
        publisher.send(
            StateKeys.OWNER,
            Formats.encode(
                Stored.newBuilder().setOwner(Owner.newBuilder().setApplicationId(applicationId))));
        publisher.flush();
      }
      // Another deployment may have got there first.
      owner = readOwner(cluster, admin, topics);
    }
    if (!owner.orElseThrow().equals(applicationId)) {
      throw new Failure(
          "plan "
              + topics.plan()
              + " belongs to --application-id "
              + quote(owner.get())
              + "; run with that id, or use another --plan");
    }
  }

  private static void requireChangelog(
      Cluster cluster, Admin admin, PlanTopics topics, String applicationId) {
    String changelog = LedgerTopic.changelogOf(applicationId);
    // Asked again last, as another instance may be starting: it makes the changelog before any
    // output.
    if (!exists(cluster, admin, changelog)
        && (hasJobs(cluster, admin, topics) || hasLedgerState(cluster, admin, topics))
        && !exists(cluster, admin, changelog)) {
      throw new Failure(
          "topic "
              + changelog
              + " is gone, and with it the ledger of plan "
              + topics.plan()
              + "; docs/guarantees.md says how to go on");
    }
  }

  private static void requireUnused(Cluster cluster, Admin admin, PlanTopics topics) {
    // An instance that started at the same time may have claimed the plan and published since.
    if (hasJobs(cluster, admin, topics) && readOwner(cluster, admin, topics).isEmpty()) {
      throw new Failure(
          "topic "
              + topics.validated()
              + " holds jobs, but "
              + topics.state()
              + " names no ledger, as after --stateless or that topic's deletion; docs/guarantees.md says how to go on");
    }
  }

  private static boolean hasJobs(Cluster cluster, Admin admin, PlanTopics topics) {
    try (var reader = new TopicReader(cluster, admin, List.of(topics.validated()))) {
      return reader.first(record -> true).isPresent();
    }
  }

  private static boolean hasLedgerState(Cluster cluster, Admin admin, PlanTopics topics) {
    try (var reader = new TopicReader(cluster, admin, List.of(topics.state()))) {
      return reader
          .first(
              record ->
                  record.key() != null
                      && Stream.of(StateKeys.JOB, StateKeys.REFERENCE)
                          .anyMatch(new String(record.key(), UTF_8)::startsWith))
          .isPresent();
    }
  }
}
