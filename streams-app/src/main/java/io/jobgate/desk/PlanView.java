package io.jobgate.desk;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.WireFormat;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.cluster.ValidatedRecords;
import io.jobgate.deadletter.Letter;
import io.jobgate.deadletter.LetterHeaders;
import io.jobgate.deadletter.LetterId;
import io.jobgate.deadletter.Origins;
import io.jobgate.ledger.Formats;
import io.jobgate.ledger.Places;
import io.jobgate.ledger.StateKeys;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.stored.Hold;
import io.jobgate.stored.JobState;
import io.jobgate.stored.Place;
import io.jobgate.stored.Reference;
import io.jobgate.stored.Stored;
import io.jobgate.v1.Source;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** What a plan's three output topics say, built up record by record. */
final class PlanView implements AutoCloseable {
  private static final int SOURCE_TAG =
      ValidatedJob.SOURCE_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  final Versions versions = new Versions();
  final LetterIndex letters = new LetterIndex(versions);
  final Plan plan = new Plan();

  private final PlanTopics topics;
  private final String validatedTopic;
  private final String letterTopic;
  private boolean rechecking;

  PlanView(PlanTopics topics) {
    this.topics = topics;
    validatedTopic = topics.validated();
    letterTopic = topics.deadLetters();
  }

  boolean isRechecking() {
    return rechecking;
  }

  void apply(ConsumerRecord<byte[], byte[]> record) {
    var at = new LetterId(record.partition(), record.offset());
    if (record.topic().equals(letterTopic)) {
      letters.add(new Letter(topics, record));
    } else if (record.key() != null && record.topic().equals(validatedTopic)) {
      boolean gone = record.value() == null;
      versions.published(
          Subjects.job(record.key()),
          gone ? Versions.Kind.GONE : Versions.Kind.ACCEPTED,
          gone ? placeOfTombstone(record) : Places.of(sourceOf(record.value())),
          at);
    } else if (record.key() != null) {
      applyState(
          new String(record.key(), UTF_8),
          record.value() == null ? Stored.getDefaultInstance() : Formats.decode(record.value()),
          at);
    }
  }

  private void applyState(String key, Stored value, LetterId at) {
    if (key.startsWith(StateKeys.JOB)) {
      JobState state = value.getJobState();
      Versions.Kind kind =
          !value.hasJobState()
              ? Versions.Kind.NOTHING
              : state.hasHold()
                  ? Versions.Kind.HELD
                  : state.getCancelled() ? Versions.Kind.GONE : Versions.Kind.ACCEPTED;
      versions.noted(
          Subjects.job(key.substring(StateKeys.JOB.length())),
          kind,
          state.getPlace(),
          at,
          state.getHold());
    } else if (key.startsWith(StateKeys.LETTER)) {
      letters.mark(LetterId.parse(key.substring(StateKeys.LETTER.length())), value.getMark(), at);
    } else if (value.hasReference()) {
      Reference entry = value.getReference();
      ReferenceKey.parse(entry.getKey())
          .ifPresent(
              name -> plan.set(name, entry.hasValue() ? name.decode(entry.getValue()) : null));
      versions.noted(
          Subjects.reference(entry.getKey()),
          Versions.Kind.ACCEPTED,
          entry.getPlace(),
          at,
          Hold.getDefaultInstance());
    } else if (value.hasStatus()) {
      plan.remember(value.getStatus().getLocationsKnown(), value.getStatus().getVehiclesKnown());
      rechecking = value.getStatus().getRechecking();
    } else if (value.hasOwner()) {
      versions.sawLedger();
    }
  }

  private static Place placeOfTombstone(ConsumerRecord<byte[], byte[]> record) {
    Place cancellation =
        Origins.parse(LetterHeaders.text(record.headers(), LetterHeaders.CANCELLATION));
    return cancellation != null
        ? cancellation
        : Place.newBuilder().setPartition(-1).setTimestamp(record.timestamp()).build();
  }

  /** Skips all other fields, as this runs for every published job. */
  private static Source sourceOf(byte[] validated) {
    try {
      int start =
          validated.length > ValidatedRecords.FRAME_BYTES && validated[0] == 0
              ? ValidatedRecords.FRAME_BYTES
              : 0;
      CodedInputStream in =
          CodedInputStream.newInstance(validated, start, validated.length - start);
      for (int tag = in.readTag();
          tag != 0 && (tag == SOURCE_TAG || in.skipField(tag));
          tag = in.readTag()) {
        if (tag == SOURCE_TAG) {
          return in.readMessage(Source.parser(), ExtensionRegistryLite.getEmptyRegistry());
        }
      }
      return Source.getDefaultInstance();
    } catch (IOException notOurs) {
      return Source.getDefaultInstance();
    }
  }

  @Override
  public void close() {
    letters.close();
    versions.close();
  }
}
