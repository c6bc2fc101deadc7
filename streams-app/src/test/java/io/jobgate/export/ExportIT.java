package io.jobgate.export;

import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.testing.Checkout;
import io.jobgate.testing.Cli;
import io.jobgate.testing.Kafka;
import io.jobgate.testing.Plans;
import io.jobgate.testing.TestPlan;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(Kafka.class)
class ExportIT {
  private static final String PLAN = Checkout.file("examples/data/plan.json").toString();

  @ParameterizedTest
  @ValueSource(strings = {"json", "text", "binary"})
  void shouldWriteARequestThatCheckAccepts(String format, TestPlan plan) {
    plan.startPipeline();
    plan.run("reference", "load", PLAN).succeeded();
    plan.send(job("b").at("market"), job("a").at("bakery"), job("held").at("nowhere"));

    Cli.Result export = plan.run("export", "--output", format).succeeded();

    assertThat(export.err()).contains("2 jobs", "1 job held");
    assertThat(
            Cli.run(export.bytes(), Map.of(), "check", "--output", "json", "-").succeeded().json())
        .extracting(line -> line.get("id").asText() + " " + line.at("/validated/visits/perPeriod"))
        .containsExactly("a 2", "b 2");
  }

  @Test
  void shouldSayWhatThePlanLacksOrRefersToInVain(TestPlan plan) {
    plan.startPipeline();
    plan.load(Plans.vehicles(Plans.vehicle("van", 1, Plans.shift(0, 1))));

    Cli.Result export = plan.run("export");

    assertThat(export.failure())
        .contains("no dimensions", "no locations", "\"vehicleClass/van\"", "\"location/depot\"");
    assertThat(export.out()).isEmpty();
  }

  @Test
  void shouldGiveUpOnAPipelineThatDoesNotCatchUp(TestPlan plan) {
    plan.startPipeline().close();
    plan.send(job("a"));

    assertThat(plan.run("export", "--timeout", "1").failure())
        .contains("has not caught up within 1 s");
  }
}
