package io.jobgate.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.examples.solver.Solver;
import io.jobgate.testing.Checkout;
import io.jobgate.testing.Child;
import io.jobgate.testing.Prerequisites;
import io.jobgate.testing.TestPorts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of docs/tutorial.md against the built jar. A {@code console} block has commands
 * and their output, and a {@code text} block has what {@code dev} prints in the meantime.
 */
class TutorialIT {
  private static final Pattern STEP =
      Pattern.compile("(?ms)^(?:\\$ ([^\n]+)|```text)\n(.*?)(?=^\\$ |^```)");
  private static final Pattern LETTER_ID = Pattern.compile("\\b\\d+-\\d+\\b *");
  private static final String JOBGATE =
      "jobgate() { \"$JAVA\" -XX:TieredStopAtLevel=1 -jar \"$JAR\" \"$@\"; }; ";

  /** The script itself would run Maven within this build. */
  private static final String SOLVE =
      "\"$JAVA\" -XX:TieredStopAtLevel=1 -cp \"$EXAMPLES\" " + Solver.class.getName();

  @TempDir Path directory;

  @Test
  void shouldPrintWhatThePageShows() throws IOException {
    List.of("sh", "sed", "grep").forEach(Prerequisites::program);
    Files.createSymbolicLink(directory.resolve("examples"), Checkout.file("examples"));
    var steps =
        STEP.matcher(Files.readString(Checkout.file("docs/tutorial.md"))).results().toList();
    assertThat(steps.get(0).group(1)).isEqualTo("./jobgate dev");
    assertThat(steps).anyMatch(step -> step.group().startsWith("$ ./jobgate export"));
    int port = TestPorts.next();

    try (Child dev =
        Child.jobgate(directory, Map.of("JOBGATE_HTTP_PORT", "0"), "dev", "--port", "" + port)) {
      assertShows(dev.awaitOutput("Ctrl-C stops").output(), steps.get(0).group(2));
      String letterId = "";
      for (var step : steps.subList(1, steps.size())) {
        String command = step.group(1);
        if (command == null) {
          dev.awaitOutput(step.group(2));
          continue;
        }
        String output = run(LETTER_ID.matcher(command).replaceAll(letterId + " "), port);
        assertShows(output, step.group(2));
        if (command.contains("dlq list")) {
          letterId = output.substring(0, output.indexOf(' '));
        }
      }
    }
  }

  private String run(String command, int port) {
    var environment =
        Map.of(
            "JAVA",
            Child.java(),
            "EXAMPLES",
            System.getProperty("java.class.path"),
            "JAR",
            Child.jar().toString(),
            "JOBGATE_BOOTSTRAP_SERVER",
            "127.0.0.1:" + port);
    String script =
        JOBGATE + command.replace("./jobgate", "jobgate").replace("examples/solve", SOLVE);
    try (Child shell = Child.start(directory, environment, List.of("sh", "-c", script))) {
      return shell.succeeded();
    }
  }

  /** The whole output must match, where a line of three dots stands for any lines. */
  private static void assertShows(String output, String shown) {
    assertThat(masked(output))
        .matches(
            masked(shown)
                .lines()
                .map(line -> line.equals("...") ? "(?s:.*)" : Pattern.quote(line) + "\n")
                .collect(joining()));
  }

  private static String masked(String text) {
    String withoutPortsAndTimes =
        text.replaceAll("127\\.0\\.0\\.1:\\d+", "ADDRESS")
            .replaceAll("[\\d-]{10}T[\\d:.]+Z", "TIME");
    return LETTER_ID.matcher(withoutPortsAndTimes).replaceAll("LETTER ");
  }
}
