package io.jobgate;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Child;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the packaged library from outside the build, with only the jars that its POM brings. */
class LibraryIT {
  @Test
  void shouldValidateWithOnlyItsOwnDependencies(@TempDir Path project) throws IOException {
    String dependencies = Files.readString(Path.of("target/library.classpath")).strip();
    Files.copy(Path.of("src/test/resources/Embedder.java"), project.resolve("Embedder.java"));
    Files.write(
        project.resolve("jobs.jsonl"),
        List.of(job("a").toString(), job("b").with("penalty", "5").toString(), "<job/>"));
    String classPath = System.getProperty("library.jar") + File.pathSeparator + dependencies;

    String output =
        Child.start(
                project,
                Map.of(),
                List.of(Child.java(), "-cp", classPath, "Embedder.java", "jobs.jsonl"))
            .succeeded();

    assertThat(output.lines()).endsWith("JOB_KIND_DROPOFF", "PENALTY_LOW", "UNREADABLE");
    assertThat(dependencies).contains("protobuf-java").doesNotContain("kafka", "rocksdb");
  }
}
