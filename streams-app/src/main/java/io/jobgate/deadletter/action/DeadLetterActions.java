package io.jobgate.deadletter.action;

import static io.jobgate.finding.MessageText.plural;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.check.JobChecker;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.Letter;
import io.jobgate.deadletter.LetterId;
import io.jobgate.deadletter.query.DeadLetterQueries;
import io.jobgate.deadletter.query.LetterFilter;
import io.jobgate.deadletter.query.LetterState;
import io.jobgate.deadletter.query.Selection;
import io.jobgate.finding.Failure;
import io.jobgate.ledger.StateKeys;
import io.jobgate.ledger.StoredCodec;
import io.jobgate.stored.Mark;
import io.jobgate.stored.Stored;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * Replays and dismisses letters. A replay and its mark are one transaction, so an interrupted run
 * can be repeated without doubles. All actions on a plan share one transactional id, so a new one
 * fences the previous one before it reads the marks.
 */
public final class DeadLetterActions {
  private static final int LETTERS_A_TRANSACTION = 500;
  private static final int LONGEST_REASON = 1000;

  /** A killed replay holds up the raw topic's readers until its transaction times out. */
  private static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(10);

  /**
   * Each letter may need a fetch, so on a slow link a transaction must be committed before it is
   * full.
   */
  private static final Duration COMMIT_AFTER = TRANSACTION_TIMEOUT.dividedBy(4);

  private final DeadLetterQueries queries;
  private final InstantSource clock;

  /** Acts on one letter, and returns its mark; null if the letter is skipped. */
  private interface Action {
    Mark.@Nullable Builder apply(
        Letter letter, Producer<byte[], byte[]> producer, ActionResults results);
  }

  public DeadLetterActions(DeadLetterQueries queries) {
    this(queries, InstantSource.system());
  }

  DeadLetterActions(DeadLetterQueries queries, InstantSource clock) {
    this.queries = queries;
    this.clock = clock;
  }

  public synchronized ActionResults replay(Selection letters, Replay replay) {
    return inTransactions(
        letters,
        (letter, producer, results) -> {
          Optional<String> obstacle = replay.obstacle(queries, letter);
          obstacle.ifPresent(reason -> results.leave(letter, reason, ""));
          return obstacle.isPresent() ? null : send(letter, replay, producer);
        });
  }

  /**
   * Dismisses open and held letters. If {@code states} is not empty, only letters in those states.
   */
  public synchronized ActionResults dismiss(
      Selection letters, Set<LetterState> states, String reason) {
    if (reason.isBlank() || reason.length() > LONGEST_REASON) {
      throw Failure.mistake(
          "a dismissal needs a reason, of at most " + plural(LONGEST_REASON, "character"));
    }
    return inTransactions(
        letters,
        (letter, producer, results) -> {
          LetterState state = queries.stateOf(letter);
          if (LetterFilter.OUTSTANDING.contains(state)
              && (states.isEmpty() || states.contains(state))) {
            return Mark.newBuilder().setDismissalReason(reason);
          }
          results.leave(letter, "it is " + state.label(), "");
          return null;
        });
  }

  private Mark.Builder send(Letter letter, Replay replay, Producer<byte[], byte[]> producer) {
    Input input = replay.input(letter);
    String topic = input.source().getTopic();
    String newId =
        replay.payload() == null || letter.isReference()
            ? null
            : JobChecker.jobIdIn(replay.payload());
    // Offsets order versions only within a partition, so a replay goes back to its own.
    int partition =
        letter.position().getPartition() >= 0
            ? letter.position().getPartition()
            : input.source().getPartition();
    boolean renamed =
        newId != null
            && letter.jobId() != null
            && letter.jobId().equals(letter.key())
            && !newId.equals(letter.jobId());
    write(
        producer,
        new ProducerRecord<>(
            topic,
            renamed || partition >= producer.partitionsFor(topic).size() ? null : partition,
            newId != null && renamed ? newId.getBytes(UTF_8) : input.key(),
            input.value(),
            input.headers()));
    return Mark.newBuilder().setReplayedJobId(requireNonNullElse(newId, ""));
  }

  private ActionResults inTransactions(Selection letters, Action action) {
    if (!queries.hasStateTopic()) {
      throw new Failure(
          "there is no topic "
              + queries.topics().state()
              + " to keep marks on letters in; create it, compacted, and restart");
    }
    var results = new ActionResults();
    KafkaProducer<byte[], byte[]> producer =
        queries
            .cluster()
            .producer(
                Map.of(
                    ProducerConfig.TRANSACTIONAL_ID_CONFIG,
                    queries.topics().plan() + ".desk",
                    ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                    (int) TRANSACTION_TIMEOUT.toMillis(),
                    ProducerConfig.MAX_BLOCK_MS_CONFIG,
                    20_000));
    try {
      producer.initTransactions();
      queries.catchUp();
      for (int next = 0; next < letters.size(); ) {
        next = oneTransaction(letters, next, action, producer, results);
      }
      return results;
    } catch (KafkaException e) {
      throw new Failure(
          queries.cluster().explain(e).getMessage()
              + "; "
              + plural(results.done(), "letter")
              + " had been done, and it is safe to repeat",
          e);
    } finally {
      producer.close(Duration.ofSeconds(5));
    }
  }

  /** Acts on as many letters as fit in a transaction, and returns the index of the next. */
  private int oneTransaction(
      Selection letters,
      int from,
      Action action,
      Producer<byte[], byte[]> producer,
      ActionResults results) {
    producer.beginTransaction();
    Instant due = clock.instant().plus(COMMIT_AFTER);
    int marked = 0;
    int next = from;
    do {
      Optional<Letter> letter = queries.letter(letters.get(next++));
      marked += letter.isPresent() && act(action, letter.get(), producer, results) ? 1 : 0;
    } while (next < letters.size()
        && next - from < LETTERS_A_TRANSACTION
        && clock.instant().isBefore(due));
    if (from == 0) {
      // Marks are made only here, so removing those of expired letters here keeps them bounded.
      queries
          .ask(view -> view.letters.orphanedMarks(Math.max(letters.size(), LETTERS_A_TRANSACTION)))
          .forEach(id -> writeMark(producer, id, null));
    }
    producer.commitTransaction();
    results.addDone(marked);
    return next;
  }

  /** Tells whether it acted on the letter. */
  private boolean act(
      Action action, Letter letter, Producer<byte[], byte[]> producer, ActionResults results) {
    Mark.Builder mark = action.apply(letter, producer, results);
    if (mark != null) {
      mark.setAt(System.currentTimeMillis()).setLetterTime(letter.record().timestamp());
      writeMark(producer, letter.id(), StoredCodec.encode(Stored.newBuilder().setMark(mark)));
    }
    return mark != null;
  }

  private void writeMark(Producer<byte[], byte[]> producer, LetterId id, byte @Nullable [] mark) {
    write(
        producer,
        new ProducerRecord<>(
            queries.topics().state(), (StateKeys.LETTER + id).getBytes(UTF_8), mark));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send did.
  private static void write(
      Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
    producer.send(record);
  }
}
