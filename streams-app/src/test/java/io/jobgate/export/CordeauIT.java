package io.jobgate.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.util.JsonFormat;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.SolveRequest;
import io.jobgate.testing.Child;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPlan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Public benchmark instances, which are not part of the project. Each of their jobs has been
 * solved.
 */
@ExtendWith(Kafka.class)
class CordeauIT {
  @TempDir Path directory;

  private Path convert(Path instance) throws IOException {
    Prerequisites.program("python3");
    String json =
        Child.start(
                directory,
                Map.of(),
                List.of(
                    "python3",
                    Prerequisites.outsideData("cordeau-to-ndd").toString(),
                    instance.toString(),
                    "--matrix"))
            .succeeded();
    return Files.writeString(directory.resolve(instance.getFileName() + ".json"), json);
  }

  private static Model parse(Path model) throws IOException {
    Model.Builder parsed = Model.newBuilder();
    JsonFormat.parser().merge(Files.readString(model), parsed);
    return parsed.build();
  }

  @Test
  void shouldAcceptEveryJobOfEveryInstance() throws IOException {
    List<Path> instances;
    try (Stream<Path> files = Files.list(Prerequisites.outsideData("data/cordeau"))) {
      instances = files.toList();
    }
    assertThat(instances).isNotEmpty();
    for (Path instance : instances) {
      Path model = convert(instance);
      assertThat(Cli.run("check", "--output", "json", model.toString()).succeeded().json())
          .hasSize(parse(model).getJobsCount());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void shouldExportTheSameJobsWhicheverIsSentFirst(boolean jobsFirst, TestPlan plan)
      throws IOException {
    Path model = convert(Prerequisites.outsideData("data/cordeau/pvrptw-pr10"));
    plan.startPipeline();

    if (jobsFirst) {
      plan.run("send", model.toString()).succeeded();
      plan.awaitValidated(parse(model).getJobsCount());
    }
    plan.run("reference", "load", model.toString()).succeeded();
    if (!jobsFirst) {
      plan.run("send", model.toString()).succeeded();
    }

    Model exported =
        SolveRequest.parseFrom(plan.run("export", "--output", "binary").succeeded().bytes())
            .getModel();
    assertThat(exported.getJobsList())
        .containsExactlyInAnyOrderElementsOf(parse(model).getJobsList());
    assertThat(exported.getTransitGeneratorsList().equals(parse(model).getTransitGeneratorsList()))
        .as("the matrix, pair for pair")
        .isTrue();
    assertThat(exported.getVehiclesList())
        .containsExactlyInAnyOrderElementsOf(parse(model).getVehiclesList());
  }
}
