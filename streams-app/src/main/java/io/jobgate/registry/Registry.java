package io.jobgate.registry;

import com.google.protobuf.Descriptors.Descriptor;
import io.jobgate.codec.Frame;
import io.jobgate.codec.WriterSchemas;
import io.jobgate.finding.Failure;
import io.jobgate.finding.Findings;
import io.jobgate.host.Threads;
import io.jobgate.registry.RegistryClient.Answer;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A pipeline's view of the registry. Writers' schemas are fetched in the background, once each, and
 * an outage is waited out: it never becomes a finding.
 */
public final class Registry implements WriterSchemas, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Registry.class);

  private static final int MOST_CACHED = 2000;
  private static final int MOST_PENDING = 200;
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final Duration ABSENCE_HOLDS = Duration.ofSeconds(5);

  /**
   * A longer age, so that a record that the consumer has let through is not looked up again in the
   * processor.
   */
  private static final Duration ABSENCE_SERVES = Duration.ofSeconds(30);

  private final RegistrySettings settings;
  private final RegistryClient client;
  private final Map<SchemaKey, Lookup> cache =
      Collections.synchronizedMap(
          new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<SchemaKey, Lookup> eldest) {
              return size() > MOST_CACHED;
            }
          });
  private final Set<SchemaKey> pending = ConcurrentHashMap.newKeySet();
  private final Set<SchemaWait> waits = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService fetcher =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("schema-fetcher"));
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicReference<@Nullable String> outage = new AtomicReference<>();

  /** A schema that the registry has and jobgate may read: the output's. */
  private volatile @Nullable SchemaKey known;

  private interface Request<T> {
    T send() throws Outage;
  }

  public Registry(RegistrySettings settings) {
    this.settings = settings;
    this.client = new RegistryClient(settings);
  }

  /** The id of ValidatedJob under the topic's subject. */
  public int outputSchemaId(String topic) {
    var output = new OutputSchema(client, settings, SchemaVersion.current());
    int id = patiently(() -> output.idUnder(SchemaKey.subjectOf(topic)));
    known = SchemaKey.of(new Frame.SchemaId(Integer.toString(id), false), topic);
    return id;
  }

  /** Whether {@link #check} could answer at once. If not, the schema is fetched meanwhile. */
  public boolean isReady(Frame.SchemaId id, String topic) {
    return isReady(SchemaKey.of(id, topic));
  }

  public boolean isReady(SchemaWait wait) {
    return isReady(wait.schema());
  }

  private boolean isReady(SchemaKey key) {
    if (cached(key, ABSENCE_HOLDS) != null) {
      return true;
    }
    if (pending.size() < MOST_PENDING && closed.getCount() > 0 && pending.add(key)) {
      fetcher.execute(() -> prefetch(key));
    }
    return false;
  }

  /** Until {@link #endWait}, the log and {@link #outage} name this record if the registry fails. */
  public SchemaWait beginWait(Frame.SchemaId id, TopicPartition partition, long offset) {
    var wait = new SchemaWait(SchemaKey.of(id, partition.topic()), partition, offset);
    waits.add(wait);
    return wait;
  }

  public void endWait(SchemaWait wait) {
    waits.remove(wait);
  }

  @Override
  public void check(Frame frame, @Nullable String topic, Descriptor expected, Findings findings) {
    SchemaKey key = SchemaKey.of(frame.schema(), topic);
    Lookup cached = cached(key, ABSENCE_SERVES);
    (cached != null ? cached : patiently(() -> fetchNamingIt(key)))
        .check(frame, expected, findings);
  }

  /**
   * A view for commands and pages, where a user is waiting: an outage throws a {@link Failure} at
   * once.
   */
  public WriterSchemas withoutWaiting() {
    return (frame, topic, expected, findings) -> {
      try {
        SchemaKey key = SchemaKey.of(frame.schema(), topic);
        Lookup cached = cached(key, ABSENCE_HOLDS);
        (cached != null ? cached : fetchNamingIt(key)).check(frame, expected, findings);
      } catch (Outage e) {
        throw new Failure(describe(e.reason()), e);
      }
    };
  }

  private String describe(String reason) {
    return "the schema registry at " + settings + " is away: " + reason;
  }

  /** Why the registry is away, while it is, and a line for each partition that waits for it. */
  public Optional<String> outage() {
    return Optional.ofNullable(outage.get())
        .map(
            reason ->
                describe(reason)
                    + waits.stream()
                        .map(wait -> "\n" + wait)
                        .sorted()
                        .collect(Collectors.joining()));
  }

  /** Asks once, so that {@link #outage} is current even when no record needs the registry. */
  public void probe() {
    SchemaKey key = known;
    if (key == null || !pending.isEmpty()) {
      return;
    }
    try {
      client.send(key.path(), null);
      if (pending.isEmpty()) {
        note(null);
      }
    } catch (Outage e) {
      note(e);
    }
  }

  /** Makes one attempt, so that a schema that always fails does not hold up the others. */
  private void prefetch(SchemaKey key) {
    try {
      fetch(key);
      pending.remove(key);
      if (pending.isEmpty()) {
        note(null);
      }
    } catch (Outage e) {
      // Reasons may differ by schema, so each wait logs its own.
      if (outage.get() == null) {
        note(e);
      }
      outage.set(e.reason());
      waits.stream().filter(wait -> wait.schema().equals(key)).forEach(wait -> wait.prolong(e));
      if (closed.getCount() > 0) {
        var unused = fetcher.schedule(() -> prefetch(key), RETRY.toMillis(), TimeUnit.MILLISECONDS);
      }
    }
  }

  private @Nullable Lookup cached(SchemaKey key, Duration absenceLasts) {
    Lookup cached = cache.get(key);
    return cached != null && cached.isFresh(absenceLasts) ? cached : null;
  }

  private Lookup fetchNamingIt(SchemaKey key) throws Outage {
    try {
      return fetch(key);
    } catch (Outage e) {
      throw e.about("schema " + key.id().value());
    }
  }

  private Lookup fetch(SchemaKey key) throws Outage {
    Answer answer = ask(key);
    if (!hasSchema(answer) && answer.errorCode() != SCHEMA_NOT_FOUND) {
      // Any other refusal is about the record only if the registry answers for a schema that it
      // has. Redpanda, for one, answers 403 for an id that does not exist.
      if (answer.isSuccess() || answer.status() == 401 || !answersAtAll()) {
        throw answer.asOutage();
      }
      // An outage may have begun or ended between those two requests.
      int refusal = answer.status();
      answer = ask(key);
      if (!hasSchema(answer) && answer.status() != refusal) {
        throw answer.asOutage();
      }
    }
    Lookup lookup =
        hasSchema(answer)
            ? Lookup.found(answer.body().path("schema").asText())
            : Lookup.absent(detailOfAbsence(key, answer));
    cache.put(key, lookup);
    return lookup;
  }

  /**
   * A registry may take the subject as a filter, and a producer may name its subjects otherwise.
   */
  private Answer ask(SchemaKey key) throws Outage {
    Answer answer = client.exchange(key.path(), null);
    return hasSchema(answer) || key.subject() == null || answer.status() == 401
        ? answer
        : client.exchange(key.withoutSubject().path(), null);
  }

  private static String detailOfAbsence(SchemaKey key, Answer answer) {
    if (answer.errorCode() == SCHEMA_NOT_FOUND) {
      return "";
    }
    if (answer.isDenied()) {
      return " that jobgate may read (" + answer.describe() + ")";
    }
    return " (HTTP "
        + answer.status()
        + (key.id().isGuid() ? "; it may not know GUIDs at all)" : ")");
  }

  /** A dry run has registered nothing, and so knows no id to ask for. */
  private boolean answersAtAll() throws Outage {
    SchemaKey key = known;
    return key == null
        ? client.send("/subjects", null).body().isArray()
        : hasSchema(client.send(key.path(), null));
  }

  private static boolean hasSchema(Answer answer) {
    return answer.isSuccess() && answer.body().path("schema").isTextual();
  }

  private <T> T patiently(Request<T> request) {
    try {
      do {
        try {
          T answer = request.send();
          note(null);
          return answer;
        } catch (Outage e) {
          note(e);
        }
      } while (!closed.await(RETRY.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      throw Failure.interrupted(e);
    }
    throw new Failure("stopped while waiting for the schema registry at " + settings);
  }

  private void note(@Nullable Outage now) {
    String reason = now == null ? null : now.getMessage();
    if (Objects.equals(outage.getAndSet(reason), reason)) {
      return;
    }
    if (reason == null) {
      LOG.info("The schema registry is back");
    } else {
      LOG.warn("Waiting for the schema registry at {}: {}", settings, reason);
    }
  }

  /** Ends every wait with a {@link Failure}. */
  @Override
  public void close() {
    closed.countDown();
    fetcher.shutdownNow();
  }
}
