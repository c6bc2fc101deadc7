package io.jobgate.examples;

import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.serde.ValidatedJobSerde;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Follows a plan's two validated topics, as a solver does. Run on its own, it prints the Model.
 * Arguments: the broker's address, the plan, and for a stateless pipeline a JSON file with the rest
 * of the Model.
 */
public final class SolverFeed implements AutoCloseable {
  private static final Pattern PARTS =
      Pattern.compile("(?s)jobgate-parts:([^:]+):(\\d+)(?::(.*))?");
  private static final Map<String, String> FIELDS_BY_KIND =
      Map.of(
          "dimensions",
          "dimensions",
          "location",
          "locations",
          "vehicle",
          "vehicles",
          "vehicleClass",
          "vehicleClasses",
          "vehicleCostClass",
          "vehicleCostClasses",
          "transitRule",
          "transitRules");

  private final String jobsTopic;
  private final KafkaConsumer<String, byte[]> consumer;
  private final ValidatedJobSerde serde = new ValidatedJobSerde();
  private final SortedMap<String, ValidatedJob> jobs = new TreeMap<>();
  private final SortedMap<String, byte[]> entries = new TreeMap<>();
  private final SortedMap<String, TransitGenerator> generators = new TreeMap<>();
  private final Map<String, TransitGenerator> awaitingParts = new HashMap<>();

  public SolverFeed(String address, String plan, boolean withReferences) {
    jobsTopic = plan + ".jobs.validated";
    // Without read_committed, a reader also sees what a crashed transaction took back.
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                address,
                "isolation.level",
                "read_committed",
                "allow.auto.create.topics",
                false),
            new StringDeserializer(),
            new ByteArrayDeserializer());
    List<TopicPartition> partitions = new ArrayList<>();
    for (String topic :
        withReferences ? List.of(jobsTopic, plan + ".reference.validated") : List.of(jobsTopic)) {
      List<PartitionInfo> found = consumer.partitionsFor(topic);
      if (found.isEmpty()) {
        consumer.close();
        throw new IllegalArgumentException(
            "there is no topic " + topic + "; is jobgate running for this plan?");
      }
      found.forEach(info -> partitions.add(new TopicPartition(topic, info.partition())));
    }
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
  }

  public static void main(String[] args) throws IOException {
    try (var feed = new SolverFeed(args[0], args[1], args.length < 3)) {
      feed.catchUp();
      Model.Builder model = feed.references().toBuilder();
      if (args.length >= 3) {
        JsonFormat.parser().merge(Files.readString(Path.of(args[2])), model);
      }
      model.clearJobs();
      feed.jobs().forEach(job -> model.addJobs(job.getJob()));
      System.out.println(JsonFormat.printer().print(model));
    }
  }

  /**
   * Reads to the end of the topics, and tells whether there was anything new. It waits a moment if
   * there is not.
   */
  public boolean catchUp() throws InvalidProtocolBufferException {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    boolean changed = false;
    do {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(300))) {
        apply(record);
        changed = true;
      }
    } while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue()));
    for (TransitGenerator generator : List.copyOf(awaitingParts.values())) {
      joinParts(generator);
    }
    return changed;
  }

  public void awaitChange() throws InvalidProtocolBufferException {
    boolean changed = false;
    while (!changed) {
      changed = catchUp();
    }
  }

  /** A null value is a tombstone: the job was cancelled or withdrawn, or the entry deleted. */
  private void apply(ConsumerRecord<String, byte[]> record) throws InvalidProtocolBufferException {
    if (record.topic().equals(jobsTopic)) {
      jobs.compute(record.key(), (id, old) -> serde.deserialize(jobsTopic, record.value()));
    } else if (!record.key().startsWith("transitGenerator/")) {
      entries.compute(record.key(), (key, old) -> record.value());
    } else if (record.value() == null) {
      String id = record.key().split("/", 2)[1];
      generators.remove(id);
      awaitingParts.remove(id);
    } else {
      TransitGenerator generator = TransitGenerator.parseFrom(record.value());
      awaitingParts.put(generator.getId(), generator);
    }
  }

  /**
   * A large matrix comes in parts, which its generator's requestId names. The old matrix counts
   * until all are here.
   */
  private void joinParts(TransitGenerator generator) throws InvalidProtocolBufferException {
    TransitGenerator.Builder whole = generator.toBuilder();
    Matcher parts = PARTS.matcher(generator.getRequestId());
    if (parts.matches()) {
      for (int index = 0; index < Integer.parseInt(parts.group(2)); index++) {
        byte[] part =
            entries.get("matrixPart/" + parts.group(1) + "/" + index + "/" + generator.getId());
        if (part == null) {
          return;
        }
        whole.getTransitSetBuilder().mergeFrom(part);
      }
      if (parts.group(3) == null) {
        whole.clearRequestId();
      } else {
        whole.setRequestId(parts.group(3));
      }
    }
    generators.put(generator.getId(), whole.build());
    awaitingParts.remove(generator.getId());
  }

  /** The accepted jobs, in order of id. */
  public List<ValidatedJob> jobs() {
    return List.copyOf(jobs.values());
  }

  /** The plan without its jobs. It lacks its dimensions until they are loaded. */
  public Model references() throws InvalidProtocolBufferException {
    Model.Builder model = Model.newBuilder().addAllTransitGenerators(generators.values());
    for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
      String name = FIELDS_BY_KIND.get(entry.getKey().split("/", 2)[0]);
      if (name != null) {
        FieldDescriptor field = Model.getDescriptor().findFieldByName(name);
        Message value = model.newBuilderForField(field).mergeFrom(entry.getValue()).build();
        if (field.isRepeated()) {
          model.addRepeatedField(field, value);
        } else {
          model.setField(field, value);
        }
      }
    }
    return model.buildPartial();
  }

  @Override
  public void close() {
    consumer.close();
  }
}
