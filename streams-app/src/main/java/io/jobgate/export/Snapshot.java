package io.jobgate.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.kafka.ValidatedRecords;
import io.jobgate.ledger.StateKeys;
import io.jobgate.ledger.StoredCodec;
import io.jobgate.ndd.Model;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.stored.Stored;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** A plan as its state and validated topics show it. */
final class Snapshot {
  private final PlanTopics topics;
  private final SortedMap<String, ByteString> references = new TreeMap<>();
  private final JobSpool jobs;
  private final Set<String> held = new HashSet<>();
  private boolean rechecking;

  Snapshot(PlanTopics topics, JobSpool jobs) {
    this.topics = topics;
    this.jobs = jobs;
  }

  void apply(ConsumerRecord<byte[], byte[]> record) {
    String key = new String(record.key(), UTF_8);
    if (record.topic().equals(topics.validated())) {
      if (record.value() == null) {
        jobs.remove(key);
      } else {
        jobs.put(key, ValidatedRecords.parse(record).getJob());
      }
      return;
    }
    Stored value =
        record.value() == null ? Stored.getDefaultInstance() : StoredCodec.decode(record.value());
    if (key.startsWith(StateKeys.REFERENCE)) {
      references.compute(
          key.substring(StateKeys.REFERENCE.length()),
          (name, old) -> value.getReference().hasValue() ? value.getReference().getValue() : null);
    } else if (key.equals(StateKeys.STATUS)) {
      rechecking = value.getStatus().getRechecking();
    } else if (value.getJobState().hasHold()) {
      held.add(key);
    } else {
      held.remove(key);
    }
  }

  boolean isRechecking() {
    return rechecking;
  }

  int held() {
    return held.size();
  }

  /** The reference entries in order of id. The dimensions may be absent. */
  Model references() {
    Model.Builder model = Model.newBuilder();
    references.forEach(
        (name, binary) -> {
          ReferenceKey key = ReferenceKey.parse(name).orElseThrow();
          FieldDescriptor field = key.kind().field();
          if (field.isRepeated()) {
            model.addRepeatedField(field, key.decode(binary));
          } else {
            model.setField(field, key.decode(binary));
          }
        });
    return model.buildPartial();
  }
}
