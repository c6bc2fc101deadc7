package io.jobgate.cli;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Child;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.TestPorts;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The built jar, in processes of its own. */
@ExtendWith(Kafka.class)
class JarIT {
  @TempDir Path directory;

  @Test
  void shouldShowTheSamplesAndThenTheUsersOwnJob() {
    int port = TestPorts.next();
    try (Child dev =
        Child.jobgate(directory, Map.of("JOBGATE_HTTP_PORT", "0"), "dev", "--port", "" + port)) {
      dev.awaitOutput("Ctrl-C stops");
      Cli.run(
              job("mine").at("bakery").bytes(),
              Map.of(),
              "send",
              "--bootstrap-server",
              "localhost:" + port,
              "-")
          .succeeded();

      dev.awaitOutput("accepted    mine");
      String release =
          dev.output()
              .lines()
              .filter(line -> line.contains("release order-3001"))
              .findFirst()
              .orElseThrow();
      Cli.run(release.substring(release.indexOf("reference load")).split(" ", -1)).succeeded();
      dev.awaitOutput("accepted    order-3001");
      assertThat(dev.terminate()).isZero();
      assertThat(dev.output())
          .contains("accepted    order-1001", "rejected    order-2001", "end 1500")
          .doesNotContain("INFO", "WARN", "Exception");
    }
  }

  @Test
  void shouldCommitAndExit0OnSigterm(TestPlan plan) {
    for (String id : List.of("before", "after")) {
      try (Child run =
          Child.jobgate(directory, plan.environment(), "run").awaitOutput("Running as")) {
        plan.send(job(id));
        plan.awaitValidated(id.equals("before") ? 1 : 2);
        assertThat(run.terminate()).isZero();
        assertThat(run.output()).as("Kafka's own logs").doesNotContain("stream-client");
      }
    }
    assertThat(plan.awaitValidated(2)).containsExactlyInAnyOrder("+before", "+after");
  }

  @Test
  void shouldNameAnUnreachableBrokerInOneLine() {
    String address = "127.0.0.1:" + TestPorts.next();
    try (Child run =
        Child.jobgate(
            directory, Map.of("JOBGATE_HTTP_PORT", "0"), "run", "--bootstrap-server", address)) {
      assertThat(run.exitStatus()).isEqualTo(2);
      assertThat(run.output().lines()).singleElement().asString().contains(address);
    }
  }

  @Test
  void shouldNameTheFlagForAPortInUse() throws IOException {
    try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(
              Cli.run(
                      new byte[0],
                      Map.of("JOBGATE_HTTP_PORT", "0"),
                      "dev",
                      "--port",
                      "" + taken.getLocalPort())
                  .failure())
          .contains("--port", ":" + taken.getLocalPort());
    }
  }

  @Test
  void shouldTellItsVersion() {
    assertThat(Child.jobgate(directory, Map.of(), "--version").succeeded())
        .matches("jobgate \\d+\\.\\d+\\.\\d+\\s");
  }

  @Test
  void shouldFailWhenItsResultsCannotBeWritten() {
    Prerequisites.require(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
    try (Child rules =
        Child.start(
            directory,
            Map.of(),
            List.of(
                "sh",
                "-c",
                "\"$0\" -jar \"$1\" rules >/dev/full",
                Child.java(),
                Child.jar().toString()))) {
      assertThat(rules.exitStatus()).isEqualTo(2);
      assertThat(rules.output()).contains("cannot write to standard output");
    }
  }
}
