package io.jobgate.cluster;

import io.jobgate.Failure;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** The admin calls that jobgate makes about topics. */
public final class TopicAdmin {
  private static final Duration METADATA_SPREADS = Duration.ofSeconds(30);

  private static final Duration RETRY = Duration.ofMillis(50);

  private TopicAdmin() {}

  /** Those of the topics that exist. */
  public static Map<String, TopicDescription> describe(
      Cluster cluster, Admin admin, Collection<String> topics) {
    Map<String, TopicDescription> found = new HashMap<>();
    admin
        .describeTopics(topics)
        .topicNameValues()
        .forEach(
            (topic, future) ->
                unless(UnknownTopicOrPartitionException.class, cluster, future, topic)
                    .ifPresent(description -> found.put(topic, description)));
    return found;
  }

  /**
   * Creates the topics, and waits until brokers know them. Another instance may be doing the same.
   */
  public static void create(Cluster cluster, Admin admin, List<NewTopic> topics) {
    admin
        .createTopics(topics)
        .values()
        .forEach((topic, future) -> unless(TopicExistsException.class, cluster, future, topic));
    describeAll(cluster, admin, topics.stream().map(NewTopic::name).toList());
  }

  /**
   * Those that exist, where all are expected to. Each broker learns of a new topic in its own time.
   */
  static Map<String, TopicDescription> describeExpected(
      Cluster cluster, Admin admin, Collection<String> topics, Duration patience) {
    Instant deadline = Instant.now().plus(patience);
    Map<String, TopicDescription> found = describe(cluster, admin, topics);
    while (found.size() < topics.size() && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(RETRY.toNanos());
      found.putAll(describe(cluster, admin, topics));
    }
    return found;
  }

  /** Topics that are known to have been created. */
  public static Map<String, TopicDescription> describeAll(
      Cluster cluster, Admin admin, Collection<String> topics) {
    Map<String, TopicDescription> found =
        describeExpected(cluster, admin, topics, METADATA_SPREADS);
    if (found.size() < topics.size()) {
      throw unknown(topics);
    }
    return found;
  }

  /** The settings of topics that exist. */
  public static Map<String, Config> settings(
      Cluster cluster, Admin admin, Collection<String> topics) {
    List<ConfigResource> resources =
        topics.stream().map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, topic)).toList();
    Instant deadline = Instant.now().plus(METADATA_SPREADS);
    Map<String, Config> settings = new HashMap<>();
    while (true) {
      admin
          .describeConfigs(resources)
          .values()
          .forEach(
              (resource, future) ->
                  unless(UnknownTopicOrPartitionException.class, cluster, future, resource.name())
                      .ifPresent(config -> settings.put(resource.name(), config)));
      if (settings.size() == topics.size()) {
        return settings;
      }
      if (Instant.now().isAfter(deadline)) {
        throw unknown(topics);
      }
      LockSupport.parkNanos(RETRY.toNanos());
    }
  }

  public static Map<TopicPartition, Long> offsets(
      Cluster cluster, Admin admin, Collection<TopicPartition> partitions, OffsetSpec which) {
    Map<TopicPartition, OffsetSpec> request = new HashMap<>();
    partitions.forEach(partition -> request.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    cluster
        .get(admin.listOffsets(request).all())
        .forEach((partition, info) -> offsets.put(partition, info.offset()));
    return offsets;
  }

  private static Failure unknown(Collection<String> topics) {
    return new Failure("the brokers still do not know all of the topics " + topics);
  }

  private static <T> Optional<T> unless(
      Class<? extends Exception> tolerated, Cluster cluster, Future<T> future, String topic) {
    try {
      return Optional.ofNullable(future.get());
    } catch (ExecutionException e) {
      if (tolerated.isInstance(e.getCause())) {
        return Optional.empty();
      }
      // The admin client's own exception does not name the topic.
      throw cluster.explain(
          e.getCause() instanceof TopicAuthorizationException
              ? new TopicAuthorizationException(Set.of(topic))
              : e);
    } catch (InterruptedException e) {
      throw Failure.interrupted(e);
    }
  }
}
