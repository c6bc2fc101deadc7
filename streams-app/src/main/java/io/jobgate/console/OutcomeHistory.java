package io.jobgate.console;

import static java.util.Objects.requireNonNullElse;

import io.jobgate.ledger.Outcome;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/** One plan's outcomes in each of the last minutes, as this instance counted them. */
public final class OutcomeHistory {
  public static final int MINUTES = 60;

  private final ToLongFunction<Outcome> total;
  private final Map<Outcome, Long> sampled = new EnumMap<>(Outcome.class);
  private final NavigableMap<Instant, Map<Outcome, Long>> minutes = new TreeMap<>();

  /** One bar of the chart. */
  public record Minute(Instant start, Map<Outcome, Long> counts) {
    public long count(Outcome outcome) {
      return counts.getOrDefault(outcome, 0L);
    }

    public long total() {
      return counts.values().stream().mapToLong(Long::longValue).sum();
    }
  }

  OutcomeHistory(ToLongFunction<Outcome> total) {
    this.total = total;
  }

  /** Adds what has been counted since the last call to the present minute. */
  synchronized void sample(Instant now) {
    Map<Outcome, Long> minute =
        minutes.computeIfAbsent(
            now.truncatedTo(ChronoUnit.MINUTES), start -> new EnumMap<>(Outcome.class));
    for (Outcome outcome : Outcome.values()) {
      long count = total.applyAsLong(outcome);
      minute.merge(outcome, count - requireNonNullElse(sampled.put(outcome, count), 0L), Long::sum);
    }
    minutes.headMap(now.minus(MINUTES, ChronoUnit.MINUTES)).clear();
  }

  /** Oldest first. */
  synchronized List<Minute> lastHour(Instant now) {
    sample(now);
    return IntStream.range(0, MINUTES)
        .mapToObj(
            i -> now.truncatedTo(ChronoUnit.MINUTES).minus(MINUTES - 1L - i, ChronoUnit.MINUTES))
        .map(start -> new Minute(start, Map.copyOf(minutes.getOrDefault(start, Map.of()))))
        .toList();
  }
}
