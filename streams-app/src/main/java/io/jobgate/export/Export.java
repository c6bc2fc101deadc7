package io.jobgate.export;

import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Failure;
import io.jobgate.finding.Policy;
import io.jobgate.kafka.Cluster;
import io.jobgate.kafka.PlanOwnership;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.kafka.TopicReader;
import io.jobgate.ndd.Model;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.clients.admin.Admin;

/** A plan that a solver can take. Its jobs lie in a temporary file until it is closed. */
public final class Export implements AutoCloseable {
  /** The two topics are read one after the other, so a busy plan may need a few tries to agree. */
  private static final int TRIES = 5;

  private final Model references;
  private final JobSpool jobs;
  private final UnknownVehicles unknownVehicles;
  private final RequestCheck check;
  private final int held;

  private Export(Snapshot snapshot, JobSpool jobs, Policy policy) {
    this.jobs = jobs;
    references = snapshot.references();
    held = snapshot.held();
    unknownVehicles = new UnknownVehicles(references);
    check = new RequestCheck(references, jobs, unknownVehicles, policy);
  }

  /**
   * Waits for the pipeline to catch up, and fails rather than give a plan that is late or faulty.
   */
  public static Export of(
      Cluster cluster, Admin admin, PlanTopics topics, Policy policy, Duration timeout) {
    Instant deadline = Instant.now().plus(timeout);
    String owner =
        PlanOwnership.ownerOf(cluster, admin, topics)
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
    var jobs = new JobSpool();
    var snapshot = new Snapshot(topics, jobs);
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
        // The validated topic may have been read only up to a point before the re-check ended.
        reader.readToEnd(snapshot::apply);
        var export = new Export(snapshot, jobs, policy);
        if (export.check.hasPassed()) {
          return export;
        }
        if (tries == TRIES || (!snapshot.isRechecking() && reader.hasReached(reader.ends()))) {
          throw new Failure(
              "a solver could not take plan " + topics.plan() + ": " + export.check.faults());
        }
      }
    } catch (RuntimeException e) {
      jobs.close();
      throw e;
    }
  }

  /** Writes one NDD.SolveRequest, with its entries and jobs in order of id. */
  public void writeTo(OutputStream out, Encoding encoding) throws IOException {
    var writer =
        new RequestWriter(
            references, () -> jobs.stream().map(unknownVehicles::removeFrom).iterator());
    switch (encoding) {
      case JSON -> writer.writeJson(out);
      case TEXT -> writer.writeText(out);
      case BINARY -> writer.writeBinary(out, check.jobBytes());
    }
  }

  public int jobs() {
    return jobs.size();
  }

  /** How many jobs were left out because they are held. */
  public int held() {
    return held;
  }

  /** How many jobs are written without the ids of vehicles that the plan lacks. */
  public int jobsNamingUnknownVehicles() {
    return check.jobsNamingUnknownVehicles();
  }

  @Override
  public void close() {
    jobs.close();
  }

  /** Protobuf's three encodings. */
  public enum Encoding {
    JSON,
    TEXT,
    BINARY
  }
}
