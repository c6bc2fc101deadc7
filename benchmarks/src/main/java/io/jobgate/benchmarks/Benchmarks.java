package io.jobgate.benchmarks;

import static io.jobgate.finding.MessageText.plural;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.codec.Json;
import io.jobgate.finding.Failure;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
    description = "Measures jobgate beside a plain copy, protovalidate and handwritten rules.")
public final class Benchmarks implements Callable<Integer> {
  enum Measure {
    THROUGHPUT,
    LATENCY,
    SCALE,
    CHANGE,
    MATRIX,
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

  @Option(names = "--workload", description = "One of: ${COMPLETION-CANDIDATES} (default: mixed).")
  Workload workload = Workload.MIXED;

  @Option(
      names = "--input",
      description = "The jobs' encoding: ${COMPLETION-CANDIDATES} (default: binary).")
  Encoding encoding = Encoding.BINARY;

  @Option(
      names = "--change",
      split = ",",
      description = "For --measure change, some of: ${COMPLETION-CANDIDATES} (default: all).")
  List<ChangeBenchmark.Scenario> scenarios = new ArrayList<>();

  @Option(
      names = "--jar",
      paramLabel = "FILE",
      description =
          "A build of jobgate to measure; repeat it to compare builds (default: this one).")
  List<Path> jars = new ArrayList<>();

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description = "For each JVM (default: 40, and 20 for --measure change).")
  @Nullable Integer warmUpSeconds;

  @Option(
      names = "--size",
      paramLabel = "FACTOR",
      description = "Multiplies the sizes of throughput, latency, change and matrix (default: 1).")
  double size = 1;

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
    requireValidOptions();
    List<Measure> chosen =
        !measures.isEmpty()
            ? measures
            : quick ? List.of(Measure.THROUGHPUT) : List.of(Measure.values());
    if (topologies.isEmpty()) {
      topologies = List.of(Contender.values());
    }
    if (chosen.stream()
        .anyMatch(
            List.of(
                    Measure.THROUGHPUT,
                    Measure.LATENCY,
                    Measure.SCALE,
                    Measure.CHANGE,
                    Measure.MATRIX)
                ::contains)) {
      results.put("workload", workload.label()).put("input", encoding.label());
      try (var rig = new Rig(profiles, encoding)) {
        if (chosen.contains(Measure.THROUGHPUT)) {
          throughput(rig, sized(quick ? 300_000 : 1_000_000));
        }
        if (chosen.contains(Measure.LATENCY)) {
          latency(rig);
        }
        if (chosen.contains(Measure.SCALE)) {
          for (Entrant ledger : entrants(List.of(Contender.LEDGER))) {
            scale(rig, ledger);
          }
        }
        if (chosen.contains(Measure.MATRIX)) {
          new MatrixBenchmark(workload, sized(2000), section("matrix"))
              .measure(rig, entrants(List.of(Contender.LEDGER)).get(0), runs, warmUp(40));
        }
        if (chosen.contains(Measure.CHANGE)) {
          new ChangeBenchmark(workload, size, section("change"))
              .measure(
                  rig,
                  entrants(List.of(Contender.LEDGER)),
                  scenarios.isEmpty() ? List.of(ChangeBenchmark.Scenario.values()) : scenarios,
                  warmUp(20));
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

  private void requireValidOptions() {
    if (runs < 1 || size < 0.01 || size > 10 || warmUp(0).isNegative()) {
      throw new Failure("--runs must be 1 or more, --size 0.01 to 10, and --warm-up 0 or more");
    }
    for (Path jar : jars) {
      if (!Files.isRegularFile(jar)) {
        throw new Failure("--jar " + jar + " is not a file");
      }
    }
  }

  /** The contenders take turns run by run, so that the machine's drift hits all alike. */
  private void throughput(Rig rig, int jobs) throws IOException {
    List<Run> contenders = startWarm(rig, runs);
    long[][] rates = new long[contenders.size()][runs];
    for (int i = 0; i < runs; i++) {
      List<Input> inputs = workload.inputs(i * jobs, (i + 1) * jobs, encoding);
      for (int turn = 0; turn < contenders.size(); turn++) {
        int index = (i + turn) % contenders.size();
        Run run = contenders.get(index);
        rates[index][i] =
            Math.round(jobs / run.drain(run.planOfRun(i), inputs, workload.editsVehicle()));
        run.process.awaitIdle();
        System.err.println(
            run.label() + ", run " + (i + 1) + ": " + plural(rates[index][i], "job") + " a second");
      }
    }
    for (int i = 0; i < rates.length; i++) {
      String label = contenders.get(i).label();
      Arrays.stream(rates[i]).forEach(section("byRun").putArray(label)::add);
      Arrays.sort(rates[i]);
      section("jobsPerSecond").put(label, rates[i][runs / 2]);
      section("spread").putArray(label).add(rates[i][0]).add(rates[i][runs - 1]);
    }
    int baseline =
        contenders.stream().map(Run::label).toList().indexOf(Contender.PROTOVALIDATE.label());
    for (int i = 0; baseline >= 0 && i < rates.length; i++) {
      section("timesProtovalidate")
          .put(
              contenders.get(i).label(),
              tenths((double) rates[i][runs / 2] / rates[baseline][runs / 2]));
    }
    results.put("jobs", jobs).put("runs", runs);
    rig.reset();
  }

  private void latency(Rig rig) throws IOException {
    for (Run run : startWarm(rig, 1)) {
      try (var load = new SteadyLoad(rig, run.planOfRun(0), workload, 0)) {
        long from = load.runFor(Duration.ofMillis(sized(5000)));
        long to = load.runFor(Duration.ofMillis(sized(10_000)));
        load.finish();
        section("latencyMillis")
            .putObject(run.label())
            .put("p50", load.percentileMillis(50, from, to))
            .put("p99", load.percentileMillis(99, from, to));
      }
      run.process.awaitIdle();
    }
    rig.reset();
  }

  /** A ledger gets a fresh plan for each run, so that every run's re-check has the same size. */
  private List<Run> startWarm(Rig rig, int runCount) throws IOException {
    List<Run> started = new ArrayList<>();
    for (Entrant entrant : entrants(topologies)) {
      Run run = rig.start(entrant, entrant.contender() == Contender.LEDGER ? 1 + runCount : 1);
      run.plans.forEach(plan -> run.loadPlan(plan, SeededData.VEHICLES));
      run.warmUp(workload, warmUp(40));
      started.add(run);
    }
    return started;
  }

  /** One process with three plans: one to warm up on, a small one and a large one. */
  private void scale(Rig rig, Entrant ledger) throws IOException {
    Run run = rig.start(ledger, 3);
    run.plans.forEach(plan -> run.loadPlan(plan, SeededData.VEHICLES));
    PlanTopics large = run.plans.get(2);
    run.warmUp(workload, warmUp(40));
    ObjectNode scale =
        section("scale")
            .putObject(run.label())
            .put(
                "secondsFor100000",
                tenths(
                    run.drain(
                        run.plans.get(1),
                        workload.inputs(0, 100_000, encoding),
                        workload.editsVehicle())))
            .put(
                "secondsFor1000000",
                tenths(
                    run.drain(
                        large, workload.inputs(0, 1_000_000, encoding), workload.editsVehicle())));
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

  private List<Entrant> entrants(List<Contender> contenders) {
    return Entrant.of(contenders, jars.isEmpty() ? List.of(Path.of(Rig.JAR)) : jars);
  }

  private Duration warmUp(int defaultSeconds) {
    return Duration.ofSeconds(warmUpSeconds == null ? defaultSeconds : warmUpSeconds);
  }

  private int sized(int usual) {
    return (int) Math.round(usual * size);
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
