package io.jobgate.rules.job;

import static io.jobgate.testing.Jobs.custom;
import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Jobs.quantity;
import static io.jobgate.testing.Jobs.window;
import static io.jobgate.testing.Jobs.windows;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Verdicts;
import io.jobgate.v1.Finding;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JobRulesTest {
  private static final String FIRST = "dropoffTask.attributes[0]";

  private record Example(Jobs.Draft job, List<String> findings) {}

  private static Example gives(Jobs.Draft job, String... findings) {
    return new Example(job, List.of(findings));
  }

  private static Jobs.Draft constrained(String task, String constraints) {
    return job()
        .pickup()
        .with(task, "{'taskId':'t','locationId':'shop','tripConstraints':[" + constraints + "]}");
  }

  static Stream<Example> faults() {
    return Stream.of(
        gives(job("\u00a0").taskId("t"), "ID_BLANK id"),
        gives(
            job().relation("INCLUSIVE", "", ""),
            "ID_BLANK vehicleRelations.vehicleIds[0]",
            "ID_BLANK vehicleRelations.vehicleIds[1]"),
        gives(job().at("shop "), "ID_STRAY_CHARACTERS dropoffTask.locationId"),
        gives(job().taskId("a\\tb"), "ID_STRAY_CHARACTERS dropoffTask.taskId"),
        gives(job().without("dropoffTask"), "NO_TASK"),
        gives(job().pickup().taskId("j:p"), "TASK_ID_REPEATED dropoffTask.taskId"),
        gives(job().with("penalty", "0"), "PENALTY_NOT_POSITIVE penalty"),
        gives(job().with("penalty", "999"), "PENALTY_LOW penalty"),
        gives(job().dropoff(quantity("time", -1)), "SERVICE_TIME_NEGATIVE " + FIRST + ".quantity"),
        gives(
            job().dropoff(windows(window(0, 50) + ",{'start':9,'end':3,'tardyMax':-7}")),
            "WINDOW_REVERSED " + FIRST + ".windows[1]"),
        gives(
            job().dropoff(windows("{'start':1,'end':2,'tardyCostCoef':-1}")),
            "WINDOW_COST_NEGATIVE " + FIRST + ".windows[0].tardyCostCoef"),
        gives(
            job().dropoff(windows("{'start':1,'end':2,'slackMax':-0.5}")),
            "WINDOW_LIMIT_INVALID " + FIRST + ".windows[0].slackMax"),
        gives(
            job().dropoff(windows(window(0, 100) + "," + window(10, 20) + "," + window(30, 40))),
            "WINDOWS_OVERLAP " + FIRST + ".windows"),
        gives(
            job().dropoff(windows(window(5, 5) + "," + window(5, 5))),
            "WINDOWS_OVERLAP " + FIRST + ".windows"),
        gives(
            job().dropoff(windows(window(5, 6) + "," + window(3, 4) + "," + window(1, 2))),
            "WINDOWS_UNSORTED " + FIRST + ".windows"),
        gives(
            constrained("pickupTask", "'LAST'"),
            "TRIP_CONSTRAINT_CONFLICT pickupTask.tripConstraints"),
        gives(
            constrained("dropoffTask", "'FIRST'"),
            "TRIP_CONSTRAINT_CONFLICT dropoffTask.tripConstraints"),
        gives(
            job().relation("INCLUSIVE"), "RELATION_ALLOWS_NO_VEHICLE vehicleRelations.vehicleIds"),
        gives(
            job().relation("INCLUSIVE", "a").dropoff(quantity("time", 1, "b", "c")),
            "ATTRIBUTE_NEVER_APPLIES " + FIRST),
        gives(
            job()
                .dropoff(
                    quantity("time", 1, "a", "b"),
                    quantity("time", 2, "a"),
                    quantity("time", 3, "b")),
            "ATTRIBUTE_SHADOWED " + FIRST),
        gives(
            job().relation("EXCLUSIVE", "a", "b", "a"),
            "DUPLICATE_ENTRY vehicleRelations.vehicleIds[2]"),
        gives(
            constrained("pickupTask", "'MIDDLE','FIRST','FIRST'"),
            "UNKNOWN_ENUM_VALUE pickupTask.tripConstraints[0]",
            "DUPLICATE_ENTRY pickupTask.tripConstraints[2]"),
        gives(
            job().with("profile", custom("10", "01", "10")),
            "DUPLICATE_ENTRY profile.allowableCycles[2]"),
        gives(job().frequency("CUSTOM"), "CUSTOM_WITHOUT_CYCLES profile.allowableCycles"),
        gives(
            job().with("profile", custom("000", "10", "01")),
            "CYCLE_WITHOUT_VISITS profile.allowableCycles[0]"),
        gives(
            job().with("profile", custom("110", "100")),
            "CYCLE_VISITS_MISMATCH profile.allowableCycles[1]"),
        gives(
            job().with("profile", custom("110").replace("]}]", "]}],'numVisits':1")),
            "CYCLE_VISITS_MISMATCH profile.allowableCycles[0]"),
        gives(
            job().with("profile", custom("100", "01")),
            "CYCLE_LENGTHS_DIFFER profile.allowableCycles[1]"),
        gives(
            job().with("profile", "{'frequencyType':'ONCE_A_WEEK','numVisits':2}"),
            "PROFILE_FIELDS_IGNORED profile"));
  }

  static Stream<Example> nearMisses() {
    return Stream.of(
        gives(job().with("penalty", "1000").dropoff(quantity("weight", -5))),
        gives(job().dropoff(windows(window(0, 10) + "," + window(10, 10) + "," + window(10, 20)))),
        gives(constrained("dropoffTask", "'FIRST','LAST'").without("pickupTask")),
        gives(job().relation("EXCLUSIVE")),
        gives(job().relation("EXCLUSIVE", "a").dropoff(quantity("time", 1, "a", "b"))),
        gives(
            job()
                .dropoff(
                    quantity("time", 1, "a", "b"),
                    quantity("time", 2, "a"),
                    windows(window(1, 2)))),
        gives(job().with("profile", custom("110").replace("]}]", "]}],'numVisits':0"))));
  }

  static Stream<Example> unreadFields() {
    return Stream.of(
        gives(job().with("dropoffTask", "'soon'"), "WRONG_FIELD_TYPE dropoffTask"),
        gives(job().with("penalty", "'-Infinity'"), "NOT_FINITE penalty"),
        gives(
            job().with("vehicleRelations", "{'type':'INCLUSIVE','vehicleIds':[{}]}"),
            "WRONG_FIELD_TYPE vehicleRelations.vehicleIds[0]"),
        gives(job().with("vehicleRelations", "{}"), "REQUIRED_FIELD_MISSING vehicleRelations.type"),
        gives(job().with("profile", "{}"), "REQUIRED_FIELD_MISSING profile.frequencyType"),
        gives(
            job().with("profile", custom("10", "01").replace("false,true", "'x',true")),
            "WRONG_FIELD_TYPE profile.allowableCycles[1].visitProfile[0]"),
        gives(
            job().dropoff("7", quantity("time", -1)),
            "WRONG_FIELD_TYPE " + FIRST,
            "SERVICE_TIME_NEGATIVE dropoffTask.attributes[1].quantity"),
        gives(
            job().dropoff(windows("{'start':5}")),
            "REQUIRED_FIELD_MISSING " + FIRST + ".windows[0].end"));
  }

  @ParameterizedTest
  @MethodSource({"faults", "nearMisses", "unreadFields"})
  void shouldFindExactly(Example example) {
    assertThat(Verdicts.findings(example.job()))
        .containsExactlyInAnyOrderElementsOf(example.findings());
  }

  @Test
  void shouldHaveAnExampleOfEveryJobRule() {
    assertThat(
            faults()
                .flatMap(example -> example.findings().stream())
                .map(finding -> Rule.valueOf(finding.split(" ", -1)[0])))
        .containsAll(
            Stream.of(Rule.values()).filter(rule -> rule.stage() == Rule.Stage.JOB).toList());
  }

  @Test
  void shouldExplainAnOvernightWindow() {
    Finding finding =
        Verdicts.of(job().dropoff(windows(window(1380, 60)))).report().findings().get(0);

    assertThat(finding.getMessage()).isEqualTo("window starts at 1380, after its end at 60");
    assertThat(finding.getFix())
        .isEqualTo("for a window past midnight, continue counting: end 1500");
  }

  @Test
  void shouldAcceptAtEachLimitAndRefuseOnePast() {
    Map<String, IntFunction<Jobs.Draft>> past =
        Map.of(
            "id",
            extra -> job("é".repeat(512) + "x".repeat(extra)).taskId("t"),
            "dropoffTask.attributes",
            extra -> job().dropoff(repeat(1000 + extra, i -> quantity("d" + i, 1))),
            FIRST + ".windows",
            extra ->
                job().dropoff(windows(String.join(",", repeat(1000 + extra, i -> window(i, i))))),
            "vehicleRelations.vehicleIds",
            extra -> job().relation("EXCLUSIVE", repeat(10_000 + extra, i -> "v" + i)),
            "profile.allowableCycles",
            extra -> job().with("profile", custom(repeat(1000 + extra, i -> "1"))),
            "profile.allowableCycles[0].visitProfile",
            extra -> job().with("profile", custom("1".repeat(366 + extra))));

    past.forEach(
        (path, job) -> {
          assertThat(Verdicts.of(job.apply(0)).status()).as(path).isEqualTo("accepted");
          assertThat(Verdicts.findings(job.apply(1))).containsExactly("TOO_LARGE " + path);
        });
  }

  @Test
  void shouldListAHundredFindingsErrorsFirstAndCountTheRest() {
    Report report =
        Verdicts.of(job().relation("EXCLUSIVE", repeat(151, i -> "a")).frequency("CUSTOM"))
            .report();

    assertThat(report.findings())
        .hasSize(100)
        .first()
        .extracting(Finding::getCode)
        .isEqualTo("CUSTOM_WITHOUT_CYCLES");
    assertThat(report.omitted()).isEqualTo(51);
  }

  private static String[] repeat(int count, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).toArray(String[]::new);
  }
}
