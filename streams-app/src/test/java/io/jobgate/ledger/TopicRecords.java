package io.jobgate.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.Letter;
import io.jobgate.deadletter.LetterWriter;
import io.jobgate.deadletter.query.LetterState;
import io.jobgate.deadletter.query.TopicsView;
import io.jobgate.finding.Report;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.stored.SourceRecord;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;

/** A ledger's effects as the records that the pipeline would write. */
final class TopicRecords implements Effects, AutoCloseable {
  private static final PlanTopics TOPICS = new PlanTopics("ndd");

  private final TopicsView view = new TopicsView(TOPICS);
  private long offset;
  final LedgerFixture fixture = new LedgerFixture(this);

  /** The letters that `dlq list --state held` would show. */
  List<Letter> heldLetters() {
    return view.lettersIn(LetterState.HELD);
  }

  @Override
  public void publish(String jobId, byte[] validated, SourceRecord sourceRecord) {
    append(TOPICS.validated(), jobId, validated, List.of());
  }

  @Override
  public void withdraw(String jobId, SourceRecord sourceRecord) {
    append(TOPICS.validated(), jobId, null, List.of());
  }

  @Override
  public void hold(String jobId, ByteString job, SourceRecord sourceRecord, Report report) {
    var input = new Input(sourceRecord.getSource(), null, job.toByteArray(), List.of());
    LetterWriter.Draft letter = new LetterWriter(1 << 20).write(input, "held", jobId, report);
    append(TOPICS.deadLetters(), jobId, letter.value(), letter.headers());
  }

  @Override
  public void state(String key, byte[] value) {
    append(TOPICS.state(), key, value, List.of());
  }

  private void append(String topic, String key, byte[] value, List<Header> headers) {
    view.apply(
        new ConsumerRecord<>(
            topic,
            0,
            offset++,
            fixture.now,
            TimestampType.CREATE_TIME,
            0,
            0,
            key.getBytes(UTF_8),
            value,
            new RecordHeaders(headers),
            Optional.empty()));
  }

  @Override
  public void close() {
    view.close();
  }
}
