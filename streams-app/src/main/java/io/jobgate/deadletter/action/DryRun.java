package io.jobgate.deadletter.action;

import static java.util.Objects.requireNonNullElse;

import io.jobgate.check.Admission;
import io.jobgate.check.JobChecker;
import io.jobgate.check.ReferenceChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.Letter;
import io.jobgate.deadletter.query.DeadLetterQueries;
import io.jobgate.deadletter.query.Selection;
import io.jobgate.finding.Report;
import io.jobgate.plan.Plan;
import io.jobgate.rules.job.TaskRole;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Predicts the pipeline's verdict on a value, and writes nothing. */
public final class DryRun {
  /** The task ids that a batch's letters would take are kept on the heap. */
  private static final int BATCH = 100_000;

  private final DeadLetterQueries queries;
  private final JobChecker checker;
  private final @Nullable Plan fixedPlan;

  /** {@code fixedPlan} is a stateless pipeline's; without it, the ledger's plan is used. */
  public DryRun(DeadLetterQueries queries, JobChecker checker, @Nullable Plan fixedPlan) {
    this.queries = queries;
    this.checker = checker;
    this.fixedPlan = fixedPlan;
  }

  public Admission admit(Payload payload) {
    return checker.admit(payload);
  }

  public Verdict verdict(Admission admission) {
    catchUp();
    return assess(admission, Map.of());
  }

  /**
   * Calls a function with the current plan, which it must not keep, since another thread updates
   * the plan.
   */
  public <T> T withPlan(Function<Plan, T> use) {
    return queries.ask(view -> use.apply(requireNonNullElse(fixedPlan, view.stated.plan())));
  }

  /** The findings that one replay would get. */
  public Report check(Letter letter, Replay replay) {
    catchUp();
    return check(letter, replay.input(letter), new HashMap<>());
  }

  /** Counts the letters that would now pass, and says why the rest would not. */
  public ActionResults replay(Selection letters, Replay replay) {
    catchUp();
    var results = new ActionResults();
    for (int from = 0; from < letters.size(); from += BATCH) {
      Selection batch = letters.slice(from, (long) from + BATCH);
      Map<String, String> taken = new HashMap<>();
      batch.forEach(
          queries,
          letter ->
              replay
                  .obstacle(queries, letter)
                  .ifPresentOrElse(
                      reason -> results.leave(letter, reason, ""),
                      () -> {
                        Report report = check(letter, replay.input(letter), taken);
                        if (report.errorCodes().isEmpty()) {
                          results.addDone(1);
                        } else {
                          results.leave(
                              letter, String.join(", ", report.errorCodes()), report.headline());
                        }
                      }));
    }
    return results;
  }

  /**
   * {@code taken} maps the task ids that earlier letters would take to their jobs. This adds the
   * letter's own.
   */
  private Report check(Letter letter, Input input, Map<String, String> taken) {
    Payload payload = input.payload();
    if (letter.isReference()) {
      return checker.references().admit(input.key(), payload)
              instanceof ReferenceChecker.Invalid invalid
          ? invalid.report()
          : Report.CLEAN;
    }
    if (payload == null) {
      return checker.refuseCancellation(input.key()).orElse(Report.CLEAN);
    }
    Verdict verdict = assess(checker.admit(payload), taken);
    if (verdict instanceof Verdict.Accepted accepted && hasLedger()) {
      accepted
          .validated()
          .getTasksList()
          .forEach(task -> taken.put(task.getTaskId(), accepted.validated().getJob().getId()));
    }
    return verdict.report();
  }

  private Verdict assess(Admission admission, Map<String, String> taken) {
    Map<String, String> owners = ownersOf(admission, taken);
    Verdict verdict = withPlan(plan -> checker.assess(admission, plan, owners::get, null));
    return verdict instanceof Verdict.Held && !hasLedger()
        ? new Verdict.Rejected(verdict.report())
        : verdict;
  }

  private boolean hasLedger() {
    return queries.ask(view -> view.versions.hasLedger());
  }

  /** A job that was published a moment ago must count as the owner of its task ids. */
  private void catchUp() {
    if (hasLedger()) {
      queries.catchUp();
    }
  }

  /** An owner's id costs a fetch, so owners are found before the plan is locked. */
  private Map<String, String> ownersOf(Admission admission, Map<String, String> taken) {
    Map<String, String> owners = new HashMap<>();
    if (admission instanceof Admission.Admitted admitted && hasLedger()) {
      for (TaskRole role : TaskRole.of(admitted.job())) {
        String taskId = role.task(admitted.job()).getTaskId();
        Optional.ofNullable(taken.get(taskId))
            .or(() -> queries.otherOwnerOf(taskId, admitted.job().getId()))
            .ifPresent(owner -> owners.put(taskId, owner));
      }
    }
    return owners;
  }
}
