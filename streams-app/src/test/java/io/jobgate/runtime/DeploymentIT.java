package io.jobgate.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.codec.Json;
import io.jobgate.testing.Apicurio;
import io.jobgate.testing.Checkout;
import io.jobgate.testing.Child;
import io.jobgate.testing.Compose;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.TestPorts;
import io.jobgate.testing.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** What can be checked of the image and of Compose without a Docker engine. */
@ExtendWith(Kafka.class)
class DeploymentIT {
  @TempDir Path directory;

  private static List<String> instructions(String name) throws IOException {
    return Files.readAllLines(Checkout.file("Dockerfile")).stream()
        .filter(line -> line.startsWith(name + " "))
        .map(line -> line.substring(name.length() + 1))
        .toList();
  }

  @Test
  void shouldBeValidForCompose() {
    assertThat(
            Child.start(
                    directory,
                    Map.of(),
                    List.of(
                        Prerequisites.program("docker-compose").toString(),
                        "-f",
                        Checkout.file("docker-compose.yml").toString(),
                        "config",
                        "--services"))
                .succeeded()
                .lines())
        .contains("kafka", "schema-registry", "jobgate", "kafka-ui");
  }

  @Test
  void shouldPinVersionsCheckHealthAndBindToLoopback() throws IOException {
    assertThat(Compose.services())
        .hasSize(4)
        .allSatisfy(
            service -> {
              assertThat(
                      service.has("build")
                          || service.get("image").asText().matches(".*:v?\\d+\\.\\d+\\.\\d+"))
                  .isTrue();
              assertThat(service.at("/healthcheck/test")).isNotEmpty();
              assertThat(service.get("ports"))
                  .allMatch(port -> port.asText().startsWith("127.0.0.1:"));
            });
    assertThat(instructions("USER")).containsExactly("10001");
  }

  @Test
  void shouldRunWithTheImagesCommandAndEnvironment(TestPlan plan) throws IOException {
    Map<String, String> environment = new HashMap<>();
    instructions("ENV")
        .forEach(setting -> environment.put(setting.split("=", 2)[0], setting.split("=", 2)[1]));
    environment.putAll(Compose.environment("jobgate"));
    Prerequisites.program("bash");
    List<String> command = new ArrayList<>();
    for (String part : List.of("ENTRYPOINT", "CMD")) {
      Json.parse(instructions(part).get(0).getBytes(UTF_8))
          .forEach(
              word ->
                  command.add(
                      word.asText()
                          .replace("exec java", "exec '" + Child.java() + "'")
                          .replace("/opt/jobgate.jar", Child.jar().toString())));
    }
    try (var registry = new Apicurio()) {
      // Only the addresses and paths differ, and each must have been set under that name.
      Map.of(
              "JOBGATE_BOOTSTRAP_SERVER",
              plan.cluster.address(),
              "JOBGATE_SCHEMA_REGISTRY_URL",
              registry.url(),
              "JOBGATE_STATE_DIR",
              directory.toString(),
              "JOBGATE_HTTP_HOST",
              "127.0.0.1")
          .forEach((name, value) -> assertThat(environment.put(name, value)).as(name).isNotNull());
      int port = TestPorts.next();
      environment.putAll(
          Map.of("JOBGATE_PLAN", plan.topics.plan(), "JOBGATE_HTTP_PORT", "" + port));
      try (Child container =
          Child.start(directory, environment, command).awaitOutput("Running as")) {
        plan.send(Jobs.job("a"));

        assertThat(plan.awaitRecords(plan.topics.validated(), 1).get(0).value()).startsWith(0);
        List<String> healthCheck =
            Compose.healthCheck("jobgate").stream()
                .map(word -> word.replace("8080", "" + port))
                .toList();
        Waiting.await()
            .until(() -> Child.start(directory, Map.of(), healthCheck).exitStatus() == 0);
        assertThat(container.terminate()).isZero();
      }
    }
  }
}
