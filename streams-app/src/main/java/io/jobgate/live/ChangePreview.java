package io.jobgate.live;

import static java.util.stream.Collectors.toSet;

import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.rules.plan.Bookings;
import io.jobgate.rules.plan.PlanFinding;
import io.jobgate.rules.plan.PlanFindings;
import io.jobgate.rules.plan.TaskOwners;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a change of reference data would do to a live plan, once the ledger has re-checked its jobs.
 *
 * @param failingAlready published jobs that fail before the change too, so the pipeline must have
 *     other rules
 */
public record ChangePreview(
    EntryChanges entries,
    List<PlanFinding> newFindings,
    List<PlanFinding> goneFindings,
    AffectedJobs withdrawn,
    AffectedJobs released,
    long failingAlready) {
  public static ChangePreview of(
      LivePlan live, ReferenceData loaded, List<ReferenceKey> deletions, Policy policy) {
    ReferenceData before = live.stated().data();
    ReferenceData after = before.copy();
    after.setAll(loaded);
    deletions.forEach(key -> after.set(key, null));
    Plan plan = after.toPlan();
    plan.remember(live.stated().plan().locations().isKnown(), live.stated().plan().knowsVehicles());
    var recheck = new Recheck(live, plan, new JobChecker(policy));
    recheck.run();
    List<PlanFinding> now = live.findings(policy);
    List<PlanFinding> then =
        Bookings.of(after, recheck.serviceTime).addTo(PlanFindings.ofLive(after, policy), policy);
    return new ChangePreview(
        EntryChanges.of(before, loaded, deletions),
        without(then, now),
        without(now, then),
        recheck.withdrawn,
        recheck.released,
        recheck.failingAlready);
  }

  /**
   * A warning whose figures change is still the same finding. An error's message names what is
   * missing.
   */
  private static List<PlanFinding> without(List<PlanFinding> findings, List<PlanFinding> others) {
    Function<PlanFinding, List<String>> identity =
        each ->
            List.of(
                each.key(),
                each.finding().getCode(),
                each.is(Rule.REFERENCE_MISSING)
                    ? each.finding().getMessage()
                    : each.finding().getPath());
    Set<List<String>> known = others.stream().map(identity).collect(toSet());
    return findings.stream().filter(each -> !known.contains(identity.apply(each))).toList();
  }

  /**
   * Checks the jobs in the ledger's order: the published ones, which keep their task ids, and then
   * the held ones.
   */
  private static final class Recheck {
    final AffectedJobs withdrawn = new AffectedJobs();
    final AffectedJobs released = new AffectedJobs();
    double serviceTime;
    long failingAlready;

    private final LivePlan live;
    private final Plan plan;
    private final JobChecker checker;

    /** Only the task ids that held jobs want have a key, so that a large plan fits the heap. */
    private final Map<String, @Nullable String> owners = new HashMap<>();

    Recheck(LivePlan live, Plan plan, JobChecker checker) {
      this.live = live;
      this.plan = plan;
      this.checker = checker;
    }

    void run() {
      List<LivePlan.HeldJob> held = live.held();
      held.forEach(each -> taskIds(live.jobOf(each)).forEach(taskId -> owners.put(taskId, null)));
      live.published().stream().forEachOrdered(this::recheckPublished);
      for (LivePlan.HeldJob each : held) {
        Job job = live.jobOf(each);
        if (assess(job, plan, owners::get) instanceof Verdict.Accepted accepted) {
          keep(job, accepted);
          released.add(each.code(), job.getId(), "");
        }
      }
    }

    private void recheckPublished(Job job) {
      Verdict verdict = assess(job, plan, TaskOwners.NONE);
      if (verdict instanceof Verdict.Accepted accepted) {
        keep(job, accepted);
        return;
      }
      withdrawn.add(verdict.report().errorCodes().get(0), job.getId(), verdict.report().headline());
      failingAlready +=
          assess(job, live.stated().plan(), TaskOwners.NONE) instanceof Verdict.Accepted ? 0 : 1;
    }

    private void keep(Job job, Verdict.Accepted accepted) {
      taskIds(job).forEach(taskId -> owners.replace(taskId, job.getId()));
      serviceTime += Bookings.serviceTime(accepted.validated());
    }

    private Verdict assess(Job job, Plan against, TaskOwners taken) {
      return checker.assess(checker.admit(Payload.of(job.toByteArray())), against, taken, null);
    }

    private static Stream<String> taskIds(Job job) {
      return TaskRole.of(job).stream().map(role -> role.task(job).getTaskId());
    }
  }
}
