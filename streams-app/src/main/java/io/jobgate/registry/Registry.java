package io.jobgate.registry;

import com.google.protobuf.Descriptors.Descriptor;
import io.jobgate.Failure;
import io.jobgate.Threads;
import io.jobgate.read.Frame;
import io.jobgate.read.WriterSchemas;
import io.jobgate.rules.Findings;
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

  /** Longer, so that a record that was let through as ready is not looked up again. */
  private static final Duration ABSENCE_SERVES = Duration.ofSeconds(30);

  private final RegistrySettings settings;
  private final RegistryClient client;
  private final Map<Frame.SchemaId, Lookup> cache =
      Collections.synchronizedMap(
          new LinkedHashMap<>(16, 0.75f, true) {
            @Override
            protected boolean removeEldestEntry(Map.Entry<Frame.SchemaId, Lookup> eldest) {
              return size() > MOST_CACHED;
            }
          });
  private final Set<Frame.SchemaId> pending = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService fetcher =
      Executors.newSingleThreadScheduledExecutor(Threads.daemons("schema-fetcher"));
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicReference<@Nullable String> outage = new AtomicReference<>();
  private volatile int knownId;

  private interface Request<T> {
    T send() throws Outage;
  }

  public Registry(RegistrySettings settings) {
    this.settings = settings;
    this.client = new RegistryClient(settings);
  }

  /** The id of ValidatedJob under the topic's subject. */
  public int outputSchemaId(String topic) {
    int id =
        patiently(
            () ->
                new OutputSchema(client, settings, SchemaVersion.current())
                    .idUnder(topic + "-value"));
    knownId = id;
    return id;
  }

  /** Whether {@link #check} could answer at once. If not, the schema is fetched meanwhile. */
  public boolean isReady(Frame.SchemaId id) {
    if (cached(id, ABSENCE_HOLDS) != null) {
      return true;
    }
    if (pending.size() < MOST_PENDING && closed.getCount() > 0 && pending.add(id)) {
      fetcher.execute(() -> prefetch(id));
    }
    return false;
  }

  @Override
  public void check(Frame frame, Descriptor expected, Findings findings) {
    Lookup cached = cached(frame.schema(), ABSENCE_SERVES);
    (cached != null ? cached : patiently(() -> fetch(frame.schema())))
        .check(frame, expected, findings);
  }

  /** For someone who waits for the answer: an outage is a {@link Failure}. */
  public WriterSchemas withoutWaiting() {
    return (frame, expected, findings) -> {
      try {
        Lookup cached = cached(frame.schema(), ABSENCE_HOLDS);
        (cached != null ? cached : fetch(frame.schema())).check(frame, expected, findings);
      } catch (Outage e) {
        throw new Failure(describe(String.valueOf(e.getMessage())), e);
      }
    };
  }

  private String describe(String reason) {
    return "the schema registry at " + settings + " is away: " + reason;
  }

  /** Why the registry is away, while it is. */
  public Optional<String> outage() {
    return Optional.ofNullable(outage.get()).map(this::describe);
  }

  /** Asks once, so that {@link #outage} is current even when no record needs the registry. */
  public void probe() {
    if (knownId == 0) {
      return;
    }
    try {
      client.send("/schemas/ids/" + knownId, null);
      if (pending.isEmpty()) {
        note(null);
      }
    } catch (Outage e) {
      note(e);
    }
  }

  /** One try at a time, so that a schema that always fails keeps no other waiting. */
  private void prefetch(Frame.SchemaId id) {
    try {
      fetch(id);
      pending.remove(id);
      if (pending.isEmpty()) {
        note(null);
      }
    } catch (Outage e) {
      note(e);
      if (closed.getCount() > 0) {
        var unused = fetcher.schedule(() -> prefetch(id), RETRY.toMillis(), TimeUnit.MILLISECONDS);
      }
    }
  }

  private @Nullable Lookup cached(Frame.SchemaId id, Duration absenceLasts) {
    Lookup cached = cache.get(id);
    return cached != null && cached.isFresh(absenceLasts) ? cached : null;
  }

  private Lookup fetch(Frame.SchemaId id) throws Outage {
    Lookup lookup = ask(id);
    cache.put(id, lookup);
    return lookup;
  }

  private Lookup ask(Frame.SchemaId id) throws Outage {
    RegistryClient.Answer answer =
        client.send((id.isGuid() ? "/schemas/guids/" : "/schemas/ids/") + id.value(), null);
    if (hasSchema(answer)) {
      return Lookup.found(answer.body().path("schema").asText());
    }
    if (answer.errorCode() == SCHEMA_NOT_FOUND) {
      return Lookup.absent("");
    }
    // Any other refusal is about the record only if the registry answers for a schema that it has.
    if (!answer.isSuccess() && answersAtAll()) {
      return Lookup.absent(
          " (HTTP " + answer.status() + (id.isGuid() ? "; it may not know GUIDs at all)" : ")"));
    }
    throw new Outage("it does not answer as a registry does (" + answer.describe() + ")");
  }

  /** A dry run has registered nothing, and so knows no id to ask for. */
  private boolean answersAtAll() throws Outage {
    return knownId == 0
        ? client.send("/subjects", null).body().isArray()
        : hasSchema(client.send("/schemas/ids/" + knownId, null));
  }

  private static boolean hasSchema(RegistryClient.Answer answer) {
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
