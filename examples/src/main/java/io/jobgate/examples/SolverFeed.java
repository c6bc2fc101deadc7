package io.jobgate.examples;

import com.google.protobuf.util.JsonFormat;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.serde.ValidatedJobSerde;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Builds a solver's Model from the validated topic. Arguments: the broker's address, the plan, and
 * a JSON file with the rest of the Model.
 */
public final class SolverFeed {
  private SolverFeed() {}

  public static void main(String[] args) throws IOException {
    Model.Builder model = Model.newBuilder();
    JsonFormat.parser().merge(Files.readString(Path.of(args[2])), model);
    System.out.println(
        JsonFormat.printer().print(withCurrentJobs(model.build(), args[0], args[1])));
  }

  public static Model withCurrentJobs(Model reference, String address, String plan) {
    // Without read_committed, a reader also sees what a crashed transaction took back.
    Map<String, Object> settings =
        Map.of("bootstrap.servers", address, "isolation.level", "read_committed");
    Map<String, Job> jobs = new TreeMap<>();
    try (var consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ValidatedJobSerde())) {
      List<TopicPartition> partitions =
          consumer.partitionsFor(plan + ".jobs.validated").stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList();
      consumer.assign(partitions);
      consumer.seekToBeginning(partitions);
      Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
      while (ends.entrySet().stream()
          .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (ConsumerRecord<String, ValidatedJob> record : consumer.poll(Duration.ofSeconds(1))) {
          if (record.value() == null) {
            jobs.remove(record.key()); // A tombstone: cancelled or withdrawn.
          } else {
            jobs.put(record.key(), record.value().getJob());
          }
        }
      }
    }
    return reference.toBuilder().clearJobs().addAllJobs(jobs.values()).build();
  }
}
