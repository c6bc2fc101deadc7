package io.jobgate.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Location;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.DoubleStream;

/** Compares a small ledger with a large one, and times a held job's release in the large one. */
record ScaleBenchmark(Workload workload, ObjectNode results) {
  /** One process with three plans: one to warm up on, a small one and a large one. */
  void measure(Rig rig, Entrant ledger, Duration warmUp) throws IOException {
    Run run = rig.start(ledger, 3);
    run.plans.forEach(plan -> run.loadPlan(plan, SeededData.VEHICLES));
    PlanTopics large = run.plans.get(2);
    run.warmUp(workload, warmUp);
    ObjectNode scale =
        results
            .putObject(run.label())
            .put(
                "secondsFor100000",
                Figures.tenths(
                    run.drain(
                        run.plans.get(1),
                        workload.inputs(0, 100_000, rig.encoding),
                        workload.editsVehicle())))
            .put(
                "secondsFor1000000",
                Figures.tenths(
                    run.drain(
                        large,
                        workload.inputs(0, 1_000_000, rig.encoding),
                        workload.editsVehicle())));
    run.process
        .peakResidentMegabytes()
        .ifPresent(megabytes -> scale.put("peakResidentMegabytes", megabytes));
    double[] usual = new double[5];
    double[] release = new double[5];
    for (int i = 0; i < usual.length; i++) {
      Job plain = workload.newJob(1_000_000 + 2 * i);
      Job.Builder held = workload.newJob(1_000_001 + 2 * i).toBuilder();
      held.getDropoffTaskBuilder().setLocationId("new-" + i);
      usual[i] = run.roundTrip(large.raw(), plain.getId(), plain, large.validated());
      run.roundTrip(large.raw(), held.getId(), held.build(), large.deadLetters());
      release[i] =
          run.roundTrip(
              large.reference(),
              "location/new-" + i,
              Location.newBuilder().setId("new-" + i).build(),
              large.validated());
    }
    scale.put("usualMillis", median(usual)).put("releaseMillis", median(release));
    rig.reset();
  }

  private static long median(double[] values) {
    return Math.round(DoubleStream.of(values).sorted().toArray()[values.length / 2]);
  }
}
