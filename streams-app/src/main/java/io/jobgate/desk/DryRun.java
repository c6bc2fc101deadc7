package io.jobgate.desk;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.cluster.TopicReader;
import io.jobgate.cluster.ValidatedRecords;
import io.jobgate.deadletter.Input;
import io.jobgate.deadletter.Letter;
import io.jobgate.enrich.Verdict;
import io.jobgate.gate.Admission;
import io.jobgate.gate.Gate;
import io.jobgate.gate.ReferenceGate;
import io.jobgate.plan.Plan;
import io.jobgate.read.Payload;
import io.jobgate.rules.Leg;
import io.jobgate.rules.Report;
import io.jobgate.v1.Task;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tells what the pipeline would make of a value now, and writes nothing. */
public final class DryRun {
  /** Each batch costs one pass over the validated topic, for the owners of its task ids. */
  private static final int BATCH = 100_000;

  private final Desk desk;
  private final Gate gate;
  private final @Nullable Plan fixedPlan;

  /** {@code fixedPlan} is a stateless pipeline's; without it, the ledger's plan is used. */
  public DryRun(Desk desk, Gate gate, @Nullable Plan fixedPlan) {
    this.desk = desk;
    this.gate = gate;
    this.fixedPlan = fixedPlan;
  }

  public Admission admit(Payload payload) {
    return gate.admit(payload);
  }

  public Verdict verdict(Admission admission) {
    return assess(admission, ownersOf(taskIds(admission)));
  }

  /** Uses the plan that jobs are checked against, which must not escape the call. */
  public <T> T withPlan(Function<Plan, T> use) {
    return desk.ask(view -> use.apply(requireNonNullElse(fixedPlan, view.plan)));
  }

  /** The findings that one replay would get. */
  public Report check(Letter letter, Replay replay) {
    Input input = replay.input(letter);
    return check(letter, input, ownersOf(taskIds(letter, input)));
  }

  /** Counts the letters that would now pass, and says why the rest would not. */
  public Results replay(Selection letters, Replay replay) {
    var results = new Results();
    for (int from = 0; from < letters.size(); from += BATCH) {
      Selection batch = letters.slice(from, (long) from + BATCH);
      Set<String> taskIds = new HashSet<>();
      batch.forEach(desk, letter -> taskIds.addAll(taskIds(letter, replay.input(letter))));
      Map<String, String> owners = ownersOf(taskIds);
      batch.forEach(
          desk,
          letter ->
              replay
                  .obstacle(desk, letter)
                  .ifPresentOrElse(
                      reason -> results.leave(letter, reason, ""),
                      () -> {
                        Report report = check(letter, replay.input(letter), owners);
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

  private Report check(Letter letter, Input input, Map<String, String> owners) {
    Payload payload = input.payload();
    if (letter.isReference()) {
      return gate.references().admit(input.key(), payload) instanceof ReferenceGate.Invalid invalid
          ? invalid.report()
          : Report.CLEAN;
    }
    if (payload == null) {
      return gate.refuseCancellation(input.key()).orElse(Report.CLEAN);
    }
    Verdict verdict = assess(gate.admit(payload), owners);
    if (verdict instanceof Verdict.Accepted accepted && hasLedger()) {
      accepted
          .validated()
          .getTasksList()
          .forEach(task -> owners.put(task.getTaskId(), accepted.validated().getJob().getId()));
    }
    return verdict.report();
  }

  private Verdict assess(Admission admission, Map<String, String> owners) {
    Verdict verdict = withPlan(plan -> gate.assess(admission, plan, owners::get, null));
    return verdict instanceof Verdict.Held && !hasLedger()
        ? new Verdict.Rejected(verdict.report())
        : verdict;
  }

  private boolean hasLedger() {
    return desk.ask(view -> view.versions.hasLedger());
  }

  private Set<String> taskIds(Letter letter, Input input) {
    Payload payload = input.payload();
    return payload == null || letter.isReference() ? Set.of() : taskIds(gate.admit(payload));
  }

  private static Set<String> taskIds(Admission admission) {
    return admission instanceof Admission.Admitted admitted
        ? Leg.of(admitted.job()).stream()
            .map(leg -> leg.task(admitted.job()).getTaskId())
            .collect(Collectors.toSet())
        : Set.of();
  }

  /** Asked too rarely to be worth an index that every published job would pay for. */
  private Map<String, String> ownersOf(Set<String> taskIds) {
    Map<String, List<String>> byJob = new HashMap<>();
    if (!taskIds.isEmpty() && hasLedger()) {
      try (var reader =
          new TopicReader(desk.cluster(), desk.admin(), List.of(desk.topics().validated()))) {
        reader.readToEnd(
            record -> {
              List<String> owned =
                  record.value() == null
                      ? List.of()
                      : ValidatedRecords.parse(record).getTasksList().stream()
                          .map(Task::getTaskId)
                          .filter(taskIds::contains)
                          .toList();
              byJob.compute(
                  new String(record.key(), UTF_8), (id, before) -> owned.isEmpty() ? null : owned);
            });
      }
    }
    Map<String, String> owners = new HashMap<>();
    byJob.forEach((jobId, owned) -> owned.forEach(taskId -> owners.put(taskId, jobId)));
    return owners;
  }
}
