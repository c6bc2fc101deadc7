package io.jobgate.ledger;

import static io.jobgate.finding.MessageText.quote;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.check.Admission;
import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.stored.JobEntry;
import io.jobgate.stored.PlanStatus;
import io.jobgate.stored.Progress;
import io.jobgate.stored.Reference;
import io.jobgate.stored.SourceRecord;
import io.jobgate.stored.Stored;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One plan's current jobs and reference data. Every decision follows from the order of its inputs,
 * and its effects keep the validated topic fit for a solver after each one.
 */
public final class Ledger {
  /** Raise it when a rule or the enrichment changes, so that stored jobs are checked again. */
  private static final int RULES_VERSION = 3;

  /** How many waiting jobs are offered a freed task id before any later input can take it. */
  private static final int OFFERS_AT_ONCE = 20;

  private static final int EXPIRIES_A_STEP = 100;

  /**
   * What a ledger works with.
   *
   * @param outputs names the topics and the framing that are written to, so that all is written
   *     again when they change; null takes them to be as they were
   * @param referenceOutput names the solvers' reference topic in the same way; empty if it is
   *     missing
   * @param cancellationsKept how long a cancelled job is remembered, so that older versions of it
   *     are ignored
   */
  public record Setup(
      String plan,
      JobChecker checker,
      @Nullable String outputs,
      String referenceOutput,
      Duration cancellationsKept,
      LongSupplier clock) {}

  private final Setup setup;
  private final Plan plan;
  private final Effects effects;
  private final LedgerStore store;
  private final Progress.Builder progress;
  private final TaskIndex tasks;
  private final WaitQueues queues;
  private final JobTransitions transitions;
  private final Rechecks rechecks;
  private final References references;
  private final MatrixLoads matrices;
  private @Nullable Progress saved;
  private boolean statusWritten;

  /** Opens what is stored, adding its reference data to the plan. It has no effects yet. */
  public Ledger(Setup setup, Plan plan, Storage storage, Effects effects) {
    this.setup = setup;
    this.plan = plan;
    this.effects = effects;
    store = new LedgerStore(storage, setup.plan());
    saved = store.progress();
    progress = saved == null ? Progress.newBuilder() : saved.toBuilder();
    String outputs = requireNonNullElse(setup.outputs(), progress.getOutputs());
    tasks = new TaskIndex(store);
    queues = new WaitQueues(store);
    transitions = new JobTransitions(store, tasks, queues, effects, this::nextTicket, outputs);
    var records = new ReferenceRecords(store, effects);
    matrices = new MatrixLoads(records);
    rechecks =
        new Rechecks(
            store,
            queues,
            progress,
            plan.travel(),
            this::recheck,
            job -> recheck(current(job)),
            entry -> {
              if (entry.value().hasReference()) {
                records.restate(entry.value().getReference());
              } else {
                transitions.restate(entry.name(), current(entry));
              }
            },
            now());
    references = new References(plan, setup.checker().policy(), records, matrices, rechecks, now());
    plan.remember(
        progress.getStatus().getLocationsKnown(), progress.getStatus().getVehiclesKnown());
    String rules = RULES_VERSION + " " + setup.checker().policy();
    if (saved != null && !rules.equals(progress.getRules())) {
      rechecks.wantWake(Waits.PLAN);
      rechecks.wantSweep(now());
    }
    boolean hasNewReferenceOutput =
        !setup.referenceOutput().isEmpty()
            && !setup.referenceOutput().equals(progress.getReferenceOutput());
    // A rewrite that another release began starts over, as its order of entries may differ.
    boolean hasOldRewrite = progress.getRewriting() && !rules.equals(progress.getRules());
    if (saved != null
        && (hasNewReferenceOutput || hasOldRewrite || !outputs.equals(progress.getOutputs()))) {
      rechecks.wantRewrite(now());
    }
    progress.setRules(rules).setOutputs(outputs).setReferenceOutput(setup.referenceOutput());
  }

  public static boolean exists(Storage storage, String plan) {
    return new LedgerStore(storage, plan).progress() != null;
  }

  public Decision submit(Admission.Admitted version, VersionedInput input) {
    Job job = version.job();
    JobEntry current = store.job(job.getId());
    if (current != null && input.isOlderThan(current.getPosition())) {
      return stale(job.getId(), current, input);
    }
    JobEntry.Builder next =
        JobEntry.newBuilder()
            .setPosition(input.position())
            .setJob(version.binary())
            .setSourceRecord(input.sourceRecord());
    JobChecker.textWarnings(version.findings().report()).forEach(next::addTextWarnings);
    Job published =
        current != null && current.hasPublishedDigest() ? StoredCodec.job(current.getJob()) : null;
    List<String> owned = published == null ? List.of() : TaskIndex.idsOf(published);
    Verdict verdict = assess(version, input.sourceRecord(), owned);
    if (current != null && published != null && published.equals(job)) {
      transitions.record(
          job.getId(),
          current,
          current.toBuilder()
              .setPosition(input.position())
              .setRepeat(input.sourceRecord())
              .build());
      return Decision.of(Outcome.UNCHANGED, verdict);
    }
    if (verdict instanceof Verdict.Rejected) {
      return Decision.of(Outcome.REJECTED, verdict);
    }
    applyVerdict(job, current, owned, next, verdict);
    // Accepting a new job, the usual case, changes no other part of the progress.
    if (current != null
        || !(verdict instanceof Verdict.Accepted)
        || saved == null
        || saved.getStatus().getRechecking() != isRechecking()) {
      save();
    }
    return Decision.of(
        verdict instanceof Verdict.Accepted ? Outcome.ACCEPTED : Outcome.HELD, verdict);
  }

  /**
   * The job that a tombstone's key names: the one with that very id, or else the one in the key's
   * JSON.
   */
  public String jobIdIn(String key) {
    String unwrapped = JobChecker.unwrappedJobId(key);
    JobEntry literal = unwrapped.equals(key) ? null : store.job(key);
    return literal != null && !literal.hasCancelledAt() ? key : unwrapped;
  }

  public Decision cancel(String jobId, VersionedInput input) {
    JobEntry current = store.job(jobId);
    if (current != null && input.isOlderThan(current.getPosition())) {
      return stale(jobId, current, input);
    }
    var findings = new Findings(setup.checker().policy());
    if (current == null) {
      findings.add(Rule.CANCEL_UNKNOWN_JOB, "", "there is no job " + quote(jobId) + " to cancel");
    }
    if (findings.hasErrors()) {
      return Decision.rejected(findings.report());
    }
    handOver(transitions.cancel(jobId, current, input.position(), input.sourceRecord(), now()));
    save();
    return new Decision(Outcome.CANCELLED, findings.report(), null);
  }

  /** Sets or deletes a reference entry that passed the reference rules. */
  public Decision change(Reference change, VersionedInput input) {
    Decision decision = references.change(change, input, now());
    if (decision.outcome() != Outcome.REJECTED) {
      save();
    }
    return decision;
  }

  /**
   * Whether a re-check or a removal of old parts is under way or waiting, so that {@link #step}
   * should be called soon.
   */
  public boolean isRechecking() {
    return rechecks.arePending() || matrices.hasPartsToRemove();
  }

  /** Does a bounded amount of re-checking, and tells whether any was due. */
  public boolean step() {
    boolean worked = rechecks.step(now());
    worked |= matrices.step(now());
    save();
    return worked;
  }

  /** Forgets a bounded number of old cancellations, and tells whether there were any. */
  public boolean expireCancellations() {
    long cutoff = now() - setup.cancellationsKept().toMillis();
    List<String> expired = store.cancelledBefore(cutoff, EXPIRIES_A_STEP);
    expired.forEach(id -> transitions.record(id, store.job(id), null));
    return !expired.isEmpty();
  }

  /**
   * A re-check can hold a job but never reject it, as its input was already counted as accepted or
   * held.
   */
  private void recheck(String jobId) {
    recheck(store.job(jobId));
  }

  private void recheck(@Nullable JobEntry entry) {
    if (entry == null || entry.hasCancelledAt()) {
      return;
    }
    Admission admission = setup.checker().readmit(entry.getJob(), entry.getTextWarningsList());
    Job job =
        admission instanceof Admission.Admitted admitted
            ? admitted.job()
            : StoredCodec.job(entry.getJob());
    List<String> owned = entry.hasPublishedDigest() ? TaskIndex.idsOf(job) : List.of();
    applyVerdict(
        job, entry, owned, entry.toBuilder(), assess(admission, entry.getSourceRecord(), owned));
  }

  /** One job's re-check can change only held jobs, so only those are looked up again. */
  private @Nullable JobEntry current(LedgerStore.Found job) {
    JobEntry scanned = job.value().getJob();
    return scanned.hasHold() ? store.job(job.name()) : scanned;
  }

  /** {@code owned} are the task ids that the job has already, which need no look-up. */
  private Verdict assess(Admission admission, SourceRecord sourceRecord, List<String> owned) {
    // Read before the rules run, so that a failing store is never taken for a bug in a rule.
    Map<String, String> owners = new HashMap<>(4);
    if (admission instanceof Admission.Admitted admitted) {
      for (String taskId : TaskIndex.idsOf(admitted.job())) {
        String owner = owned.contains(taskId) ? null : tasks.ownerOf(taskId, admitted.jobId());
        if (owner != null) {
          owners.put(taskId, owner);
        }
      }
    }
    return setup
        .checker()
        .assess(
            admission,
            plan,
            owners::get,
            sourceRecord.hasSource() ? sourceRecord.getSource() : null);
  }

  private void applyVerdict(
      Job job,
      @Nullable JobEntry before,
      List<String> owned,
      JobEntry.Builder next,
      Verdict verdict) {
    List<String> freed =
        verdict instanceof Verdict.Accepted accepted
            ? transitions.publish(job, before, owned, next, accepted.encoded())
            : transitions.hold(job, before, next, verdict.report(), now());
    handOver(freed);
    if (verdict instanceof Verdict.Accepted) {
      for (String taskId : TaskIndex.idsOf(job)) {
        if (!owned.contains(taskId)) {
          rechecks.wantWake(Waits.ownerOf(taskId));
        }
      }
    }
  }

  /** Held jobs own no task ids, so giving a freed id to one of them never frees another id. */
  private void handOver(List<String> freed) {
    if (freed.isEmpty()) {
      return;
    }
    SortedMap<Long, String> byTicket = new TreeMap<>();
    for (String taskId : freed) {
      rechecks.wantWake(Waits.ownerOf(taskId));
      queues
          .from(Waits.task(taskId), 0, OFFERS_AT_ONCE)
          .forEach(waiter -> byTicket.put(waiter.ticket(), waiter.jobId()));
    }
    byTicket.values().forEach(this::recheck);
    if (byTicket.size() >= OFFERS_AT_ONCE) {
      freed.stream()
          .filter(taskId -> tasks.ownerOf(taskId, null) == null)
          .forEach(taskId -> rechecks.wantWake(Waits.task(taskId)));
    }
  }

  private Decision stale(String jobId, JobEntry current, VersionedInput input) {
    if (current.hasCancelledAt()) {
      // Remember the cancellation for as long as this new dead letter can be replayed.
      transitions.record(jobId, current, current.toBuilder().setCancelledAt(now()).build());
    }
    return input.staleAgainst(
        current.getPosition(),
        current.hasCancelledAt() ? "job's cancellation" : "job's current version");
  }

  private long nextTicket() {
    return progress.setLastTicket(progress.getLastTicket() + 1).getLastTicket();
  }

  private void save() {
    PlanStatus status =
        PlanStatus.newBuilder()
            .setRechecking(isRechecking())
            .setLocationsKnown(plan.locations().isKnown())
            .setVehiclesKnown(plan.knowsVehicles())
            .build();
    // When every record is written again, the state topic may be new and lack the status.
    if (!status.equals(progress.getStatus()) || (progress.getRewriting() && !statusWritten)) {
      statusWritten = true;
      progress.setStatus(status);
      effects.state(StateKeys.STATUS, StoredCodec.encode(Stored.newBuilder().setStatus(status)));
    }
    Progress current = progress.build();
    if (!Objects.equals(current, saved)) {
      store.putProgress(current);
      saved = current;
    }
  }

  private long now() {
    return setup.clock().getAsLong();
  }
}
