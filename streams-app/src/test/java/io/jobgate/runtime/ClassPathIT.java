package io.jobgate.runtime;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import io.jobgate.testing.Child;
import io.jobgate.testing.EchoConfigProvider;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes that --kafka-config names, and that are not in jobgate's jar. */
@ExtendWith(Kafka.class)
class ClassPathIT {
  @TempDir Path directory;

  @Test
  void shouldLoadAConfigProviderFromJobgateClasspath(TestPlan plan) throws IOException {
    Path jars = Files.createDirectory(directory.resolve("more jars"));
    EchoConfigProvider.writeJar(jars);
    Path jobs = Files.write(directory.resolve("job.json"), job("a").bytes());
    List<String> send =
        List.of(
            Prerequisites.program("sh").toString(),
            copyLauncher().toString(),
            "send",
            jobs.toString());
    Map<String, String> environment = new HashMap<>(plan.environment());
    environment.put("JOBGATE_KAFKA_CONFIG", kafkaConfig(EchoConfigProvider.KAFKA_CONFIG));

    try (Child without = Child.start(directory, environment, send)) {
      assertThat(without.exitStatus()).isEqualTo(2);
      assertThat(without.output().lines())
          .singleElement()
          .asString()
          .contains("EchoConfigProvider", "JOBGATE_CLASSPATH");
    }
    environment.put("JOBGATE_CLASSPATH", jars + "/*");
    Child.start(directory, environment, send).succeeded();

    assertThat(plan.records(plan.topics.raw())).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sasl.jaas.config=com.example.Absent required;",
        "sasl.client.callback.handler.class=com.example.Absent",
        "sasl.login.callback.handler.class=com.example.Absent",
        "metric.reporters=com.example.Absent",
        "config.providers=vault\nconfig.providers.vault.class=com.example.Absent"
      })
  void shouldNameAMissingClassAndJobgateClasspath(String setting, TestPlan plan)
      throws IOException {
    String config =
        kafkaConfig(
            """
            security.protocol=SASL_PLAINTEXT
            sasl.mechanism=PLAIN
            sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="u" password="p";
            """
                + setting);

    assertThat(plan.run("run", "--kafka-config", config).failure())
        .contains("com.example.Absent", "JOBGATE_CLASSPATH");
  }

  private String kafkaConfig(String text) throws IOException {
    return Files.writeString(directory.resolve("kafka.properties"), text).toString();
  }

  /** In this checkout the jar is the newest file, so the launcher never starts Maven. */
  private Path copyLauncher() throws IOException {
    for (String folder : List.of("examples/data", "streams-app/src/main", "streams-app/target")) {
      Files.createDirectories(directory.resolve(folder));
    }
    for (String file :
        List.of("jobgate", "pom.xml", "streams-app/pom.xml", "streams-app/target/jobgate.jar")) {
      Files.copy(Checkout.file(file), directory.resolve(file));
    }
    return directory.resolve("jobgate");
  }
}
