package io.jobgate.benchmarks;

import io.jobgate.finding.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A fresh JVM, with its output in a file. */
final class Jvm implements AutoCloseable {
  private final Process process;
  private final Path log;

  /** Returns once the output holds {@code ready}. */
  Jvm(Path directory, List<String> arguments, String ready) throws IOException {
    log = Files.createTempFile(directory, "jvm-", ".log");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.io.tmpdir=" + directory));
    command.addAll(arguments);
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      until(() -> output().contains(ready));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Polls the condition, for as long as the process lives and five minutes at most. */
  void until(BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(Duration.ofMinutes(5));
    while (!condition.getAsBoolean()) {
      if (!process.isAlive() || Instant.now().isAfter(deadline)) {
        throw new Failure(
            "a process " + (process.isAlive() ? "made no progress" : "ended") + ": " + output());
      }
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }

  /** Waits for the process to end, and fails unless it succeeded. */
  void awaitSuccess() {
    if (process.onExit().orTimeout(10, TimeUnit.MINUTES).join().exitValue() != 0) {
      throw new Failure("a command failed: " + output());
    }
  }

  /** Waits, for half a minute at most, until the process uses under a fifth of a core. */
  void awaitIdle() {
    Duration sample = Duration.ofMillis(300);
    for (int i = 0; i < 100; i++) {
      Duration before = processorTime();
      LockSupport.parkNanos(sample.toNanos());
      if (processorTime().minus(before).compareTo(sample.dividedBy(5)) < 0) {
        return;
      }
    }
  }

  private Duration processorTime() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  /** Only Linux tells. */
  OptionalLong peakResidentMegabytes() throws IOException {
    Path status = Path.of("/proc/" + process.pid() + "/status");
    return !Files.exists(status)
        ? OptionalLong.empty()
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM"))
            .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1_000_000)
            .findFirst();
  }

  private String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().completeOnTimeout(process, 40, TimeUnit.SECONDS).join().destroyForcibly();
  }
}
