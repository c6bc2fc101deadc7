package io.jobgate.benchmarks;

import static io.jobgate.rules.Words.plural;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.cluster.PlanTopics;
import io.jobgate.json.Json;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Location;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of benchmarks/run. */
@Command(
    name = "benchmarks/run",
    mixinStandardHelpOptions = true,
    description = "Measures jobgate beside a plain copy and protovalidate.")
public final class Benchmarks implements Callable<Integer> {
  enum Measure {
    THROUGHPUT,
    LATENCY,
    SCALE,
    MICRO,
    LIMITS
  }

  @Option(names = "--quick", description = "Only throughput, on fewer jobs.")
  boolean quick;

  @Option(
      names = "--measure",
      split = ",",
      description = "Some of: ${COMPLETION-CANDIDATES} (default: all).")
  List<Measure> measures = new ArrayList<>();

  @Option(
      names = "--topology",
      split = ",",
      description = "Some of: ${COMPLETION-CANDIDATES} (default: all).")
  List<Contender> topologies = new ArrayList<>();

  @Option(names = "--runs", description = "Runs of each topology's throughput (default: 3).")
  int runs = 3;

  @Option(
      names = "--profile",
      paramLabel = "DIR",
      description = "Leave a flight recording of each run here.")
  @Nullable Path profiles;

  @Option(names = "--output", description = "text or json.")
  String output = "text";

  private final ObjectNode results = Json.object();

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, RunnerException {
    List<Measure> chosen =
        !measures.isEmpty()
            ? measures
            : quick ? List.of(Measure.THROUGHPUT) : List.of(Measure.values());
    if (topologies.isEmpty()) {
      topologies = List.of(Contender.values());
    }
    if (chosen.stream()
        .anyMatch(List.of(Measure.THROUGHPUT, Measure.LATENCY, Measure.SCALE)::contains)) {
      try (var rig = new Rig(profiles)) {
        if (chosen.contains(Measure.THROUGHPUT)) {
          throughput(rig, quick ? 300_000 : 1_000_000);
        }
        if (chosen.contains(Measure.LATENCY)) {
          latency(rig);
        }
        if (chosen.contains(Measure.SCALE)) {
          scale(rig);
        }
      }
    }
    if (chosen.contains(Measure.MICRO)) {
      jmh(VerdictBenchmark.class, "microsecondsPerJob");
    }
    if (chosen.contains(Measure.LIMITS)) {
      jmh(LimitsBenchmark.class, "microsecondsBySize");
    }
    System.out.println(output.equals("json") ? Json.line(results) : results.toPrettyString());
    return 0;
  }

  private void throughput(Rig rig, int jobs) throws IOException {
    for (Contender contender : topologies) {
      long[] rates = new long[runs];
      try (Run run = rig.start(contender, 1)) {
        PlanTopics plan = run.plans.get(0);
        run.loadPlan(plan);
        run.warmUp(plan);
        for (int i = 0; i < runs; i++) {
          rates[i] = Math.round(jobs / run.drain(plan, i * jobs, (i + 1) * jobs));
          System.err.println(
              contender.label()
                  + ", run "
                  + (i + 1)
                  + ": "
                  + plural(rates[i], "job")
                  + " a second");
        }
      }
      Arrays.sort(rates);
      section("jobsPerSecond").put(contender.label(), rates[runs / 2]);
      section("spread").putArray(contender.label()).add(rates[0]).add(rates[runs - 1]);
    }
    results.put("jobs", jobs).put("runs", runs);
  }

  private void latency(Rig rig) throws IOException {

    for (Contender contender : topologies) {
      try (Run run = rig.start(contender, 1)) {
        PlanTopics plan = run.plans.get(0);
        run.loadPlan(plan);
        run.warmUp(plan);
        double[] millis =
            DoubleStream.of(run.steadily(plan, 0, 15_000)).skip(5000).sorted().toArray();
        section("latencyMillis")
            .putObject(contender.label())
            .put("p50", Math.round(millis[millis.length / 2]))
            .put("p99", Math.round(millis[millis.length * 99 / 100]));
      }
    }
  }

  /** One process with three plans: one to warm up on, a small one and a large one. */
  private void scale(Rig rig) throws IOException {
    try (Run run = rig.start(Contender.LEDGER, 3)) {
      run.plans.forEach(run::loadPlan);
      PlanTopics large = run.plans.get(2);
      run.warmUp(run.plans.get(0));
      ObjectNode scale =
          section("scale")
              .put("secondsFor100000", tenths(run.drain(run.plans.get(1), 0, 100_000)))
              .put("secondsFor1000000", tenths(run.drain(large, 0, 1_000_000)));
      run.process
          .peakResidentMegabytes()
          .ifPresent(megabytes -> scale.put("peakResidentMegabytes", megabytes));
      double[] usual = new double[5];
      double[] release = new double[5];
      for (int i = 0; i < usual.length; i++) {
        Job plain = Workload.job(1_000_000 + 2 * i);
        Job.Builder held = Workload.job(1_000_001 + 2 * i).toBuilder();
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
    }
  }

  private void jmh(Class<?> benchmark, String name) throws RunnerException {
    for (RunResult result :
        new Runner(
                new OptionsBuilder()
                    .include(benchmark.getName())
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run()) {
      String parameters =
          result.getParams().getParamsKeys().stream()
              .map(key -> " " + result.getParams().getParam(key))
              .collect(joining());
      section(name)
          .put(
              result.getPrimaryResult().getLabel() + parameters,
              Math.round(100 * result.getPrimaryResult().getStatistics().getPercentile(50))
                  / 100.0);
    }
  }

  private ObjectNode section(String name) {
    return results.withObjectProperty(name);
  }

  private static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }

  private static long median(double[] values) {
    return Math.round(DoubleStream.of(values).sorted().toArray()[values.length / 2]);
  }
}
