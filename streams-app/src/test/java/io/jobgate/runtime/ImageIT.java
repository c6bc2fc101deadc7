package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.kafka.Cluster;
import io.jobgate.testing.Checkout;
import io.jobgate.testing.Compose;
import io.jobgate.testing.EchoConfigProvider;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import io.jobgate.testing.TestPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/** The Dockerfile's image beside Kafka, each with its settings from docker-compose.yml. */
@Tag("docker")
class ImageIT {
  private static final Duration STARTUP = Duration.ofMinutes(3);

  @TempDir Path directory;

  @Test
  void shouldTakeAJobThroughTheImageAsANonRootUser() throws Exception {
    Prerequisites.require(
        DockerClientFactory.instance().isDockerAvailable(), "there is no Docker engine");
    String image = new ImageFromDockerfile().withDockerfile(Checkout.file("Dockerfile")).get();
    String address = "127.0.0.1:" + TestPorts.next();

    try (GenericContainer<?> kafka = kafka(address);
        GenericContainer<?> jobgate = jobgate(image)) {
      kafka.start();
      jobgate.withExtraHost("kafka", ipAddress(kafka)).start();

      try (var plan = new TestPlan(new Cluster(address, Map.of()), "ndd")) {
        plan.send(job("a"));
        assertThat(plan.awaitValidated(1)).containsExactly("+a");
      }
      assertThat(exec(jobgate, List.of("cat", "/proc/1/status")))
          .containsPattern("Name:\\s+java\n")
          .containsPattern("Uid:(\\s+10001){4}\n");
      assertThat(exec(jobgate, List.of("find", "/var/lib/jobgate"))).contains("rocksdb");
      exec(jobgate, Compose.healthCheck("jobgate"));
      assertThat(terminate(jobgate)).as("exit status").isZero();
    }
  }

  /** Compose's broker, published at {@code address}, since port 9092 may be in use. */
  private static GenericContainer<?> kafka(String address) throws IOException {
    Map<String, String> environment = Compose.environment("kafka");
    environment.replaceAll((name, value) -> value.replace("127.0.0.1:9092", address));
    GenericContainer<?> kafka =
        new GenericContainer<>(Compose.services().at("/kafka/image").asText());
    kafka.setPortBindings(List.of(address + ":9092"));
    return kafka
        .withEnv(environment)
        .withCreateContainerCmdModifier(create -> create.withHostName("kafka"))
        .waitingFor(
            Wait.forLogMessage(".*Transitioning from RECOVERY to RUNNING.*", 1)
                .withStartupTimeout(STARTUP));
  }

  /** Compose's jobgate, without the registry, and with a jar of the user's own. */
  private GenericContainer<?> jobgate(String image) throws IOException {
    Map<String, String> environment = Compose.environment("jobgate");
    environment.remove("JOBGATE_SCHEMA_REGISTRY_URL");
    byte[] jar = Files.readAllBytes(EchoConfigProvider.writeJar(directory));
    GenericContainer<?> jobgate = new GenericContainer<>(image);
    return jobgate
        .withEnv(environment)
        .withCopyToContainer(Transferable.of(jar), "/opt/echo.jar")
        .withCopyToContainer(
            Transferable.of(EchoConfigProvider.KAFKA_CONFIG), "/etc/kafka.properties")
        .withEnv("JOBGATE_CLASSPATH", "/opt/echo.jar")
        .withEnv("JOBGATE_KAFKA_CONFIG", "/etc/kafka.properties")
        .withExposedPorts(8080)
        .waitingFor(Wait.forHttp("/readyz").withStartupTimeout(STARTUP));
  }

  private static String ipAddress(GenericContainer<?> container) {
    return container
        .getContainerInfo()
        .getNetworkSettings()
        .getNetworks()
        .values()
        .iterator()
        .next()
        .getIpAddress();
  }

  private static String exec(GenericContainer<?> container, List<String> command)
      throws IOException, InterruptedException {
    ExecResult result = container.execInContainer(command.toArray(String[]::new));
    assertThat(result.getExitCode()).as("%s: %s", command, result.getStderr()).isZero();
    return result.getStdout();
  }

  /** Sends SIGTERM, and returns the exit status. */
  private static long terminate(GenericContainer<?> container) {
    container.getDockerClient().stopContainerCmd(container.getContainerId()).withTimeout(60).exec();
    return container.getCurrentContainerInfo().getState().getExitCodeLong();
  }
}
