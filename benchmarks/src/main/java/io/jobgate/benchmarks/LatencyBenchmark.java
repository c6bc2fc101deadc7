package io.jobgate.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;

/** Times each job from its publishing to its committed output, under a steady load. */
record LatencyBenchmark(Workload workload, double factor, ObjectNode results) {
  void measure(List<Run> contenders) {
    for (Run run : contenders) {
      try (var load = new SteadyLoad(run.rig, run.planOfRun(0), workload, 0)) {
        long from = load.runFor(Duration.ofMillis(Math.round(5000 * factor)));
        long to = load.runFor(Duration.ofMillis(Math.round(10_000 * factor)));
        load.finish();
        results
            .putObject(run.label())
            .put("p50", load.percentileMillis(50, from, to))
            .put("p99", load.percentileMillis(99, from, to));
      }
      run.process.awaitIdle();
    }
  }
}
