package io.jobgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import io.jobgate.testing.Child;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the recipe of docs/formats.md, to which the refusal of a CSV file points. */
class CsvRecipeTest {
  @Test
  void shouldTurnRowsIntoAcceptedJobs(@TempDir Path directory) throws IOException {
    String python = Prerequisites.program("python3").toString();
    List<String> blocks =
        Pattern.compile("(?s)```\\w+\n(.*?)```")
            .matcher(Files.readString(Checkout.file("docs/formats.md")).split("## From CSV", 2)[1])
            .results()
            .map(block -> block.group(1))
            .toList();
    Path csv = Files.writeString(directory.resolve("orders.csv"), "\ufeff" + blocks.get(0));
    Files.writeString(directory.resolve("to-jobs.py"), blocks.get(1));
    assertThat(Cli.run("check", csv.toString()).out()).contains("looks like CSV", "From CSV");

    String jobs =
        Child.start(directory, Map.of(), List.of(python, "to-jobs.py", "orders.csv")).succeeded();
    assertThat(
            Cli.run(
                    jobs.getBytes(UTF_8),
                    Map.of(),
                    "check",
                    "--output",
                    "json",
                    "--model",
                    Checkout.file("examples/data/plan.json").toString(),
                    "-")
                .succeeded()
                .json())
        .extracting(
            line ->
                line.get("id").asText()
                    + " "
                    + line.at("/validated/tasks/0/timeWindows/0/end").asInt()
                    + " "
                    + line.at("/validated/loads/0/peak"))
        .containsExactly("order-1 750 40.0", "order-2 960 12.5");
  }
}
