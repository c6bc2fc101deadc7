package io.jobgate.export;

import static io.jobgate.rules.Words.quote;
import static java.util.stream.Collectors.joining;

import io.jobgate.Failure;
import io.jobgate.cluster.Cluster;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.cluster.TopicReader;
import io.jobgate.enrich.Verdict;
import io.jobgate.gate.Gate;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.SolveRequest;
import io.jobgate.plan.Plan;
import io.jobgate.read.Payload;
import io.jobgate.rules.Leg;
import io.jobgate.rules.Policy;
import io.jobgate.topology.Ownership;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/**
 * A plan that a solver can take.
 *
 * @param held how many jobs were left out because they are held
 */
public record Export(SolveRequest request, int held) {
  private static final int MOST_LISTED = 10;

  /** The two topics are read one after the other, so a busy plan may need a few tries to agree. */
  private static final int TRIES = 5;

  /**
   * Waits for the pipeline to catch up, and fails rather than give a plan that is late or faulty.
   */
  public static Export of(
      Cluster cluster, Admin admin, PlanTopics topics, Policy policy, Duration timeout) {
    Instant deadline = Instant.now().plus(timeout);
    String owner =
        Ownership.ownerOf(cluster, admin, topics)
            .orElseThrow(
                () ->
                    new Failure(
                        "no ledger has served plan "
                            + topics.plan()
                            + " at "
                            + cluster.address()
                            + "; check --plan, and start `jobgate run` without --stateless"));
    String late =
        "plan "
            + topics.plan()
            + " has not caught up within "
            + timeout.toSeconds()
            + " s: %s; check that "
            + quote(owner).replace("%", "%%")
            + " is running, or raise --timeout";
    if (!new Backlog(cluster, admin, owner).awaitDrained(topics, deadline)) {
      throw new Failure(late.formatted("inputs are still waiting"));
    }
    var snapshot = new Snapshot(topics);
    try (var reader =
        new TopicReader(cluster, admin, List.of(topics.state(), topics.validated()))) {
      for (int tries = 1; ; tries++) {
        reader.readToEnd(snapshot::apply);
        while (snapshot.isRechecking()) {
          if (Instant.now().isAfter(deadline)) {
            throw new Failure(late.formatted("its jobs are still being re-checked"));
          }
          reader.poll().forEach(snapshot::apply);
        }
        // The re-check's last jobs may lie further on than its end was seen.
        reader.readToEnd(snapshot::apply);
        Model model = snapshot.model();
        List<String> faults = faults(model, policy);
        if (faults.isEmpty()) {
          return new Export(SolveRequest.newBuilder().setModel(model).build(), snapshot.held());
        }
        if (tries == TRIES || (!snapshot.isRechecking() && reader.hasReached(reader.ends()))) {
          String more =
              faults.size() > MOST_LISTED ? "; and " + (faults.size() - MOST_LISTED) + " more" : "";
          throw new Failure(
              "a solver could not take plan "
                  + topics.plan()
                  + ": "
                  + faults.stream().limit(MOST_LISTED).collect(joining("; "))
                  + more);
        }
      }
    }
  }

  private static List<String> faults(Model model, Policy policy) {
    Plan plan = Plan.of(model);
    List<String> faults = new ArrayList<>(Gaps.of(model, plan));
    var gate = new Gate(policy);
    Map<String, String> owners = new HashMap<>();
    for (Job job : faults.isEmpty() ? model.getJobsList() : List.<Job>of()) {
      Verdict verdict =
          gate.assess(gate.admit(Payload.of(job.toByteArray())), plan, owners::get, null);
      if (!(verdict instanceof Verdict.Accepted)) {
        faults.add(
            "job "
                + quote(job.getId())
                + " fails "
                + verdict.report().errorCodes().get(0)
                + " (give export the pipeline's --rule flags): "
                + verdict.report().headline());
      }
      Leg.of(job).forEach(leg -> owners.putIfAbsent(leg.task(job).getTaskId(), job.getId()));
    }
    return faults;
  }
}
