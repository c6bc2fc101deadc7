package io.jobgate.finding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RulesPageTest {
  private static final String MARK =
      "<!-- From the catalogue: mvn test -Dtest=RulesPageTest -pl core -am -Drewrite -->\n";

  @Test
  void shouldMatchTheCatalogue() throws IOException {
    Path page = Checkout.file("docs/rules.md");
    String text = Files.readString(page);
    String expected = text.substring(0, text.indexOf(MARK) + MARK.length()) + tables();
    if (System.getProperty("rewrite") != null) {
      Files.writeString(page, expected);
    }

    assertThat(page)
        .content(UTF_8)
        .as("docs/rules.md is stale; its comment says how to rewrite it")
        .isEqualTo(expected);
  }

  private static String tables() {
    var tables = new StringBuilder();
    for (Rule.Stage stage : Stream.of(Rule.values()).map(Rule::stage).distinct().toList()) {
      tables
          .append("\n## ")
          .append(stage.title())
          .append("\n\n| Code | Default | `--rule` | When | Fix |\n|---|---|---|---|---|\n");
      Stream.of(Rule.values())
          .filter(rule -> rule.stage() == stage)
          .forEach(
              rule ->
                  tables.append(
                      "| `%s` | %s | %s | %s | %s |\n"
                          .formatted(
                              rule,
                              rule.outcome(rule.defaultLevel()),
                              rule.isAdjustable() ? "yes" : "no",
                              rule.description(),
                              rule.fix())));
    }
    return tables.toString();
  }
}
