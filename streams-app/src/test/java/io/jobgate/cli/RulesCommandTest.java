package io.jobgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.finding.Rule;
import io.jobgate.testing.Cli;
import org.junit.jupiter.api.Test;

class RulesCommandTest {
  @Test
  void shouldListEveryRule() {
    assertThat(Cli.run("rules", "--output", "json").succeeded().json())
        .extracting(line -> Rule.valueOf(line.get("code").asText()))
        .containsExactly(Rule.values());
  }

  @Test
  void shouldExplainOneOrSuggestTheNearest() {
    assertThat(Cli.run("rules", "no_task").succeeded().out())
        .contains(Rule.NO_TASK.description(), Rule.NO_TASK.fix());
    assertThat(Cli.run("rules", "NO_TASKS").failure()).contains("did you mean NO_TASK?");
  }
}
