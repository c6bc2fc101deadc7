package io.jobgate.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the fuzzer's seeds, and each input in src/test/resources/fuzz that once broke a reader. */
class RegressionTest {
  @ParameterizedTest
  @EnumSource
  void shouldHoldTheTargetsInvariants(Target target) throws IOException {
    List<byte[]> inputs = new ArrayList<>(target.seeds());
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            Path.of("src/test/resources/fuzz"), target.name().toLowerCase(Locale.ROOT) + "-*")) {
      for (Path file : files) {
        inputs.add(Files.readAllBytes(file));
      }
    }
    assertThat(inputs)
        .isNotEmpty()
        .allSatisfy(input -> assertThatNoException().isThrownBy(() -> target.read(input)));
  }
}
