package io.jobgate.finding;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jobgate.testing.Verdicts;
import io.jobgate.v1.Finding;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyTest {
  @Test
  void shouldRaiseAndSilenceAWarning() {
    assertThat(Verdicts.of(job().with("penalty", "5"), "PENALTY_LOW=error").status())
        .isEqualTo("rejected");
    assertThat(Verdicts.of(job().with("penalty", "5"), "penalty_low=OFF").report())
        .isEqualTo(Report.CLEAN);
  }

  @Test
  void shouldSoftenAnError() {
    assertThat(
            Verdicts.validated(Verdicts.of(job().with("note", "1"), "UNKNOWN_FIELD=warning"))
                .getWarningsList())
        .extracting(Finding::getCode)
        .containsExactly("UNKNOWN_FIELD");
  }

  @ParameterizedTest
  @CsvSource({
    "WINDOW_REVERSED=off,WINDOW_REVERSED cannot be softened",
    "PENALTY_LO=off,did you mean PENALTY_LOW?",
    "PENALTY_LOW,CODE=error|warning|off"
  })
  void shouldRefuseByName(String setting, String message) {
    assertThatThrownBy(() -> Policy.parse(List.of(setting))).hasMessageContaining(message);
  }
}
