package io.jobgate.deadletter.query;

import io.jobgate.deadletter.Letter;
import io.jobgate.kafka.PlanTopics;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Derives letters' states as `dlq list` does, from records that a test hands it. */
public final class TopicsView implements AutoCloseable {
  private final PlanTopics topics;
  private final PlanView view;
  private final List<Letter> letters = new ArrayList<>();

  public TopicsView(PlanTopics topics) {
    this.topics = topics;
    view = new PlanView(topics);
  }

  public void apply(ConsumerRecord<byte[], byte[]> record) {
    view.apply(record);
    if (record.topic().equals(topics.deadLetters())) {
      letters.add(new Letter(topics, record));
    }
  }

  public List<Letter> lettersIn(LetterState state) {
    return letters.stream().filter(letter -> view.letters.stateOf(letter) == state).toList();
  }

  @Override
  public void close() {
    view.close();
  }
}
