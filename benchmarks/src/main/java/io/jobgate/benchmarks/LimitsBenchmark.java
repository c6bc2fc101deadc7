package io.jobgate.benchmarks;

import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.finding.Limits;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import io.jobgate.plan.Plan;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** An accepted job as one of its lists grows tenfold, twice, up to its limit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgs = "-Xmx256m")
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 200, timeUnit = TimeUnit.MILLISECONDS)
public class LimitsBenchmark {
  @Param({"windows", "attributes", "vehicleIds", "cycles"})
  public String list = "";

  @Param({"1", "10", "100"})
  public int percentOfLimit;

  private final JobChecker checker = new JobChecker(Policy.DEFAULT);
  private Plan plan = new Plan();
  private byte[] value = {};

  @Setup
  public void build() {
    Job.Builder job = SeededData.job(0).toBuilder().clearPickupTask();
    Job.Task.Builder task = job.getDropoffTaskBuilder().clearAttributes();
    int count =
        percentOfLimit * (list.equals("vehicleIds") ? Limits.VEHICLE_IDS : Limits.WINDOWS) / 100;
    plan = Plan.of(SeededData.plan(Math.max(count, 10)));
    IntStream items = IntStream.range(0, count);
    switch (list) {
      case "windows" ->
          task.addAttributesBuilder()
              .setDimensionId("time")
              .addAllWindows(
                  items.mapToObj(i -> SeededData.window(1000 - i, 1000.5f - i)).toList());
      case "attributes" ->
          items.forEach(
              i ->
                  task.addAttributesBuilder()
                      .setDimensionId("time")
                      .setQuantity(i / 10f)
                      .addVehicleIds("van-" + i));
      case "vehicleIds" ->
          task.addAttributesBuilder()
              .setDimensionId("weight")
              .setQuantity(600)
              .addAllVehicleIds(items.mapToObj(i -> "van-" + i).toList());
      default ->
          job.getProfileBuilder()
              .setFrequencyType(Profile.eFrequency.CUSTOM)
              .clearAllowableCycles()
              .addAllAllowableCycles(
                  IntStream.range(0, 1 << 20)
                      .filter(days -> Integer.bitCount(days) == 4)
                      .limit(count)
                      .mapToObj(
                          days ->
                              Profile.customCycle
                                  .newBuilder()
                                  .addAllVisitProfile(
                                      IntStream.range(0, 20)
                                          .mapToObj(day -> (days >> day & 1) == 1)
                                          .toList())
                                  .build())
                      .toList());
    }

    value = job.build().toByteArray();
    if (verdict() instanceof Verdict refused) {
      throw new IllegalStateException(refused.report().headline());
    }
  }

  @Benchmark
  public Object verdict() {
    return VerdictBenchmark.verdict(checker, value, plan);
  }
}
