package io.jobgate.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import build.buf.protovalidate.ValidationResult;
import build.buf.protovalidate.Validator;
import build.buf.protovalidate.ValidatorFactory;
import build.buf.protovalidate.exceptions.ValidationException;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.TextFormat;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.benchmarks.annotated.AnnotatedJob;
import io.jobgate.check.JobChecker;
import io.jobgate.check.Verdict;
import io.jobgate.codec.Json;
import io.jobgate.codec.MessageReader;
import io.jobgate.codec.Payload;
import io.jobgate.codec.Reading;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Policy;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.rules.plan.TaskOwners;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One job's verdict, from its bytes to its output's, cycling through the workload's jobs. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xmx512m", "-XX:+UseParallelGC"})
@Warmup(iterations = 7, time = 1)
@Measurement(iterations = 5, time = 1)
public class VerdictBenchmark {
  private static final int JOBS = 2048;

  private final JobChecker checker = new JobChecker(Policy.DEFAULT);
  private final MessageReader<Job> reader = MessageReader.ofJobs(null);
  private final Validator validator = ValidatorFactory.newBuilder().build();
  private final Plan plan = Plan.of(SeededData.plan(SeededData.VEHICLES));
  private final Plan smallFleet = Plan.of(SeededData.plan(10));
  private final Plan largeFleet = Plan.of(SeededData.plan(1000));
  private final byte[][] binary = encoded(Job::toByteArray);
  private final byte[][] json = encoded(job -> Json.line(Json.message(job)).getBytes(UTF_8));
  private final byte[][] text =
      encoded(job -> TextFormat.printer().printToString(job).getBytes(UTF_8));
  private int next;

  @Benchmark
  public Object binary() {
    return verdict(checker, next(binary), plan);
  }

  @Benchmark
  public Object json() {
    return verdict(checker, next(json), plan);
  }

  @Benchmark
  public Object text() {
    return verdict(checker, next(text), plan);
  }

  @Benchmark
  public Object binaryWith10Vehicles() {
    return verdict(checker, next(binary), smallFleet);
  }

  @Benchmark
  public Object binaryWith1000Vehicles() {
    return verdict(checker, next(binary), largeFleet);
  }

  @Benchmark
  public ValidationResult protovalidate()
      throws InvalidProtocolBufferException, ValidationException {
    return validator.validate(AnnotatedJob.parseFrom(next(binary)));
  }

  @Benchmark
  public Reading<Job> readJson() {
    return reader.read(Payload.of(next(json)), new Findings(Policy.DEFAULT));
  }

  @Benchmark
  public Job readJsonWithJsonFormat() throws InvalidProtocolBufferException {
    Job.Builder job = Job.newBuilder();
    JsonFormat.parser().merge(new String(next(json), UTF_8), job);
    return job.build();
  }

  static Object verdict(JobChecker checker, byte[] value, Plan plan) {
    Verdict verdict = checker.assess(checker.admit(Payload.of(value)), plan, TaskOwners.NONE, null);
    return verdict instanceof Verdict.Accepted accepted ? accepted.encoded() : verdict;
  }

  private byte[] next(byte[][] values) {
    return values[next++ & (JOBS - 1)];
  }

  private static byte[][] encoded(Function<Job, byte[]> format) {
    return IntStream.range(0, JOBS).mapToObj(SeededData::job).map(format).toArray(byte[][]::new);
  }
}
