package io.jobgate.ledger;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import io.jobgate.plan.Travel;
import io.jobgate.stored.Cursor;
import io.jobgate.stored.Progress;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Tracks which stored jobs must be checked again after a change. The progress is stored, so a crash
 * only repeats the last step.
 *
 * <p>A <em>wake</em> re-checks the held jobs that wait for one thing, such as a location, and
 * starts at once. A <em>sweep</em> re-checks all jobs, and may withdraw some, so it waits until
 * reference data has stopped arriving: a bulk load of reference data then costs only one sweep.
 */
final class Rechecks {
  static final Duration QUIET = Duration.ofSeconds(5);
  static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

  private static final int JOBS_A_STEP = 100;
  private static final int WAITERS_A_STEP = 40;
  private static final int PATH_SEARCHES_A_STEP = 2;

  private final LedgerStore store;
  private final WaitQueues queues;
  private final Progress.Builder progress;
  private final Travel travel;
  private final Consumer<String> recheck;
  private final Consumer<LedgerStore.Found> recheckScanned;
  private final Consumer<LedgerStore.Found> restate;

  /** The wakes under way, which take turns. A copy of what is stored, to spare scans. */
  private final Set<String> wakes = new LinkedHashSet<>();

  private long lastReferenceAt;

  Rechecks(
      LedgerStore store,
      WaitQueues queues,
      Progress.Builder progress,
      Travel travel,
      Consumer<String> recheck,
      Consumer<LedgerStore.Found> recheckScanned,
      Consumer<LedgerStore.Found> restate,
      long now) {
    this.restate = restate;
    this.store = store;
    this.queues = queues;
    this.progress = progress;
    this.travel = travel;
    this.recheck = recheck;
    this.recheckScanned = recheckScanned;
    store.forEachWake(wakes::add);
    // A restart may have interrupted a bulk load of reference data.
    lastReferenceAt = now;
  }

  boolean arePending() {
    return !wakes.isEmpty() || progress.hasSweepWantedSince() || progress.hasSweepNext();
  }

  boolean isSweepWanted() {
    return progress.hasSweepWantedSince();
  }

  void sawReference(long now) {
    lastReferenceAt = now;
  }

  void wantSweep(long now) {
    if (!progress.hasSweepWantedSince()) {
      progress.setSweepWantedSince(now);
    }
  }

  /** A sweep from the start that also writes every state record again. */
  void wantRewrite(long now) {
    progress.setRewriting(true).clearSweepNext();
    wantSweep(now);
  }

  void wantWake(String wait) {
    if (queues.from(wait, 0, 1).isEmpty()) {
      return;
    }
    Cursor underWay = store.wake(wait);
    // Starting over at each change could starve the end of the queue.
    Cursor cursor =
        underWay == null
            ? Cursor.getDefaultInstance()
            : underWay.toBuilder().setAgain(underWay.getNextTicket() > 0).build();
    if (!Objects.equals(cursor, underWay)) {
      store.putWake(wait, cursor);
    }
    wakes.add(wait);
  }

  /** Does a bounded amount of what is due, and tells whether there was any. */
  boolean step(long now) {
    boolean woke = !wakes.isEmpty();
    BooleanSupplier maySearch = searchBudget();
    for (int left = WAITERS_A_STEP; left > 0 && !wakes.isEmpty() && maySearch.getAsBoolean(); ) {
      left -= Math.max(1, wakeStep(wakes.iterator().next(), left, maySearch));
    }
    boolean sweepIsDue =
        (progress.hasSweepWantedSince() || progress.hasSweepNext()) && !isLoadUnderWay(now);
    if (sweepIsDue) {
      sweepStep(searchBudget());
    }
    return woke || sweepIsDue;
  }

  /** Stays true until a step has had its share of searches for shortest paths. */
  private BooleanSupplier searchBudget() {
    long limit = travel.searches() + PATH_SEARCHES_A_STEP;
    return () -> travel.searches() < limit;
  }

  private boolean isLoadUnderWay(long now) {
    return progress.hasSweepWantedSince()
        && now - lastReferenceAt < QUIET.toMillis()
        && now - progress.getSweepWantedSince() < LONGEST_WAIT.toMillis();
  }

  /** Returns how many jobs it checked. */
  private int wakeStep(String wait, int most, BooleanSupplier maySearch) {
    Cursor cursor = requireNonNull(store.wake(wait));
    List<WaitQueues.Waiter> waiters = queues.from(wait, cursor.getNextTicket(), most);
    Cursor next =
        waiters.size() == most
            ? cursor.toBuilder().setNextTicket(waiters.get(most - 1).ticket() + 1).build()
            : cursor.getAgain() ? Cursor.getDefaultInstance() : null;
    store.putWake(wait, next);
    wakes.remove(wait);
    if (next != null) {
      wakes.add(wait);
    }
    int checked = 0;
    while (checked < waiters.size() && maySearch.getAsBoolean()) {
      recheck.accept(waiters.get(checked++).jobId());
    }
    if (checked < waiters.size()) {
      // Those re-checks may have asked for this wake again.
      boolean again = cursor.getAgain() || !Objects.equals(store.wake(wait), next);
      store.putWake(
          wait,
          Cursor.newBuilder().setNextTicket(waiters.get(checked).ticket()).setAgain(again).build());
      wakes.add(wait);
    }
    return checked;
  }

  private void sweepStep(BooleanSupplier maySearch) {
    if (!progress.hasSweepNext()) {
      progress.clearSweepWantedSince();
    }
    List<LedgerStore.Found> entries =
        store.entriesFrom(
            progress.getSweepNext().toByteArray(), progress.getRewriting(), JOBS_A_STEP);
    if (entries.isEmpty()) {
      progress.clearSweepNext().clearRewriting();
      return;
    }
    int done = 0;
    do {
      LedgerStore.Found entry = entries.get(done++);
      if (progress.getRewriting()) {
        restate.accept(entry);
      }
      if (entry.value().hasJob()) {
        recheckScanned.accept(entry);
      }
    } while (done < entries.size() && maySearch.getAsBoolean());
    byte[] last = entries.get(done - 1).key();
    progress.setSweepNext(ByteString.copyFrom(Arrays.copyOf(last, last.length + 1)));
  }
}
