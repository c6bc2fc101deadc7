package io.jobgate.export;

import static io.jobgate.finding.MessageText.quote;

import com.google.protobuf.CodedOutputStream;
import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Payload;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.live.JobSpool;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.plan.Plan;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.rules.plan.PlanFinding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Checks and measures a whole plan before any of it is written, one job at a time. */
final class RequestCheck {
  private static final int MOST_LISTED = 10;

  private final List<String> listed = new ArrayList<>();
  private int faults;
  private long jobBytes;
  private int jobsNamingUnknownVehicles;

  RequestCheck(
      ReferenceData references,
      List<PlanFinding> findings,
      JobSpool jobs,
      UnknownVehicles unknownVehicles,
      Policy policy) {
    Stream.of(ReferenceKind.DIMENSIONS, ReferenceKind.LOCATION, ReferenceKind.VEHICLE)
        .filter(needed -> references.entries(needed).isEmpty())
        .forEach(needed -> addFault("it has no " + needed.field().getName()));
    findings.stream()
        .filter(PlanFinding::isError)
        .forEach(
            error ->
                addFault(
                    error.is(Rule.REFERENCE_MISSING)
                        ? error.finding().getMessage()
                        : (error.key().isEmpty() ? "" : quote(error.key()) + ": ")
                            + error.finding().getMessage()
                            + " ["
                            + error.finding().getCode()
                            + "]"));
    if (hasPassed()) {
      checkJobs(jobs, references.toPlan(), unknownVehicles, new JobChecker(policy));
    }
  }

  boolean hasPassed() {
    return faults == 0;
  }

  /** The first few faults, in one line. */
  String faults() {
    return String.join("; ", listed)
        + (faults > listed.size() ? "; and " + (faults - listed.size()) + " more" : "");
  }

  /** The size of the Model's jobs field in binary. */
  long jobBytes() {
    return jobBytes;
  }

  int jobsNamingUnknownVehicles() {
    return jobsNamingUnknownVehicles;
  }

  private void checkJobs(
      JobSpool jobs, Plan plan, UnknownVehicles unknownVehicles, JobChecker checker) {
    // A map of all task ids would fill the heap, so only ids that share a hash are compared.
    Set<Integer> sharedHashes = sharedTaskIdHashes(jobs);
    Map<String, String> owners = new HashMap<>();
    jobs.stream()
        .forEachOrdered(
            job -> {
              check(
                  job,
                  checker.assess(
                      checker.admit(Payload.of(job.toByteArray())), plan, owners::get, null));
              for (TaskRole role : TaskRole.of(job)) {
                String taskId = role.task(job).getTaskId();
                if (sharedHashes.contains(taskId.hashCode())) {
                  owners.putIfAbsent(taskId, job.getId());
                }
              }
              jobsNamingUnknownVehicles += unknownVehicles.areNamedBy(job) ? 1 : 0;
              jobBytes +=
                  CodedOutputStream.computeMessageSize(
                      Model.JOBS_FIELD_NUMBER, unknownVehicles.removeFrom(job));
            });
  }

  private void check(Job job, Verdict verdict) {
    if (!(verdict instanceof Verdict.Accepted)) {
      addFault(
          "job "
              + quote(job.getId())
              + " fails "
              + verdict.report().errorCodes().get(0)
              + " (give export the pipeline's --rule flags): "
              + verdict.report().headline());
    }
  }

  private static Set<Integer> sharedTaskIdHashes(JobSpool jobs) {
    int[] hashes =
        jobs.stream()
            .flatMapToInt(
                job ->
                    TaskRole.of(job).stream()
                        .mapToInt(role -> role.task(job).getTaskId().hashCode()))
            .sorted()
            .toArray();
    Set<Integer> shared = new HashSet<>();
    for (int i = 1; i < hashes.length; i++) {
      if (hashes[i] == hashes[i - 1]) {
        shared.add(hashes[i]);
      }
    }
    return shared;
  }

  private void addFault(String fault) {
    if (faults++ < MOST_LISTED) {
      listed.add(fault);
    }
  }
}
