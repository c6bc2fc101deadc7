package io.jobgate.cli;

import static io.jobgate.testing.Jobs.job;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReferenceCheckCommandTest {
  private static final String SAMPLE = Checkout.file("examples/data/plan.json").toString();

  private static Cli.Result piped(String plan, String... args) {
    return Cli.run(Jobs.json(plan).getBytes(UTF_8), Map.of(), args);
  }

  private static String sample() throws IOException {
    return Files.readString(Path.of(SAMPLE));
  }

  @Test
  void shouldFindNothingInTheSample() {
    assertThat(Cli.run("reference", "check", SAMPLE).succeeded().out()).isEqualTo("no findings\n");
  }

  @Test
  void shouldGiveTheLinesOfBothValuesOfAnId() {
    Cli.Result result =
        piped(
                "{'locations':[\n{'id':'a'},\n{'id':'a','geocode':{'latitude':1,'longitude':1}}]}",
                "reference",
                "check",
                "-")
            .succeeded();
    assertThat(result.out())
        .startsWith("-:3: warning:")
        .contains("locations[0] (line 2)", "locations[1] (line 3)", "0 errors, 1 warning");
  }

  @Test
  void shouldListInvalidEntriesUnderTheirKeysAndExitOne() {
    Cli.Result result =
        piped(
            "{'model':{'dimensions':{'weekLength':-1,'periodLength':-5},'locations':[{'id':'a','geocod':1}],"
                + Plans.classes(Plans.vehicleClass("c", "time m -2"))
                + "}}",
            "reference",
            "check",
            "--output",
            "json",
            "-");
    assertThat(result.exit()).isEqualTo(1);
    assertThat(result.json())
        .extracting(
            line ->
                line.get("key").asText()
                    + " "
                    + line.get("code").asText()
                    + " "
                    + line.get("path").asText())
        .containsExactly(
            "location/a UNKNOWN_FIELD geocod",
            "dimensions REFERENCE_INVALID weekLength",
            "vehicleClass/c REFERENCE_INVALID attributes[0].transitCoef");
  }

  @Test
  void shouldPrintFindingsBesideCheckWithoutChangingItsStatus() throws IOException {
    String plan =
        sample().replace("\"weight\", \"capacity\": 3000", "\"Weight\", \"capacity\": 3000");
    Cli.Result result =
        piped(
                plan,
                "check",
                "--model",
                "-",
                Checkout.file("examples/data/good-jobs.jsonl").toString())
            .succeeded();
    assertThat(result.err()).contains("REFERENCE_MISSING", "did you mean \"weight\"?");
  }

  @Test
  void shouldWarnOfOverbookingByTheLastVersionOfEachJob() {
    IntFunction<String> jobs =
        count ->
            IntStream.range(0, 40)
                .mapToObj(
                    i ->
                        job("j" + i % count)
                            .with("penalty", "" + (1000 + i))
                            .with(
                                "dropoffTask",
                                Jobs.task("t" + i % count, "bakery", Jobs.quantity("time", 500)))
                            .toString())
                .collect(joining("\n"));
    assertThat(piped(jobs.apply(40), "check", "--model", SAMPLE, "-").succeeded().err())
        .contains("FLEET_OVERBOOKED", "40000 minutes", "19200 minutes");
    assertThat(piped(jobs.apply(10), "check", "--model", SAMPLE, "-").succeeded().err()).isEmpty();
  }

  /** No broker listens at the address, so a refusal that came later would be another. */
  @Test
  void shouldRefuseToLoadWhatTheFileProvesWrong() throws IOException {
    String wide =
        "{"
            + Plans.generators(
                Plans.generator(
                    "m",
                    IntStream.range(0, 50_000)
                        .mapToObj(i -> "depot place-" + i + " 1")
                        .toArray(String[]::new)))
            + "}";
    Map<String, String> plans =
        Map.of(
            wide,
            "more than 3,000 locations",
            sample().replace("\"weight\", \"capacity", "\"kg\", \"capacity"),
            "missing dimension \"kg\"");
    plans.forEach(
        (plan, words) -> {
          Cli.Result result =
              piped(plan, "reference", "load", "--bootstrap-server", "127.0.0.1:1", "-");
          assertThat(result.exit()).isEqualTo(2);
          assertThat(result.err()).contains(words, "none of it was used");
        });
  }
}
