package io.jobgate.enrich;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Jobs.quantity;
import static io.jobgate.testing.Jobs.window;
import static io.jobgate.testing.Jobs.windows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import io.jobgate.check.Verdict;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.rules.fleet.Demand;
import io.jobgate.rules.fleet.Demands;
import io.jobgate.rules.fleet.FleetEligibility;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.rules.plan.PlanRules;
import io.jobgate.rules.plan.TaskOwners;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.testing.RandomJobs;
import io.jobgate.testing.Verdicts;
import io.jobgate.v1.Load;
import io.jobgate.v1.Source;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.Visits;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnricherTest {
  private static void assertDerives(Jobs.Draft job, String expected) throws IOException {
    ValidatedJob validated = Verdicts.validated(Verdicts.of(job));
    assertThat(validated.getJob()).isEqualTo(job.proto());
    assertThat(validated.toBuilder().clearJob().clearWarnings().build())
        .isEqualTo(TextFormat.parse(expected, ValidatedJob.class));
  }

  @Test
  void shouldResolveTasksAndLoads() throws IOException {
    assertDerives(
        job()
            .pickup(
                quantity("weight", -50),
                quantity("time", 5),
                quantity("time", 7),
                quantity("distance", 3))
            .dropoff(
                windows(
                    window(30, 40)
                        + ","
                        + window(0, 10)
                        + ","
                        + window(10, 15)
                        + ","
                        + window(2, 3)),
                quantity("weight", 20),
                quantity("pallets", 0)),
        """
        kind: JOB_KIND_PICKUP_AND_DROPOFF
        tasks { task_id: "j:p" service_time: 7 }
        tasks { task_id: "j:d" time_windows { end: 15 } time_windows { start: 30 end: 40 } }
        loads { dimension_id: "pallets" }
        loads { dimension_id: "weight" peak: 50 net: -30 }
        """);
  }

  @Test
  void shouldGroupVehiclesWhoseValuesDiffer() throws IOException {
    assertDerives(
        job()
            .dropoff(
                quantity("time", 99, "early"),
                quantity("time", 10),
                quantity("time", 25, "b"),
                quantity("time", 25, "a"),
                quantity("time", 10, "same"),
                quantity("weight", 4, "c")),
        """
        kind: JOB_KIND_DROPOFF
        tasks { task_id: "j:d" service_time: 10 }
        vehicle_variants { vehicle_ids: ["b", "a"] tasks { task_id: "j:d" service_time: 25 } }
        vehicle_variants {
          vehicle_ids: "c"
          tasks { task_id: "j:d" service_time: 10 }
          loads { dimension_id: "weight" peak: 4 net: 4 }
        }
        """);
  }

  @Test
  void shouldListCustomPatternsInTheJobsOrderWithoutRepeats() throws IOException {
    assertDerives(
        job().pickup().without("dropoffTask").with("profile", Jobs.custom("0101", "1010", "0101")),
        """
        kind: JOB_KIND_PICKUP
        tasks { task_id: "j:p" }
        visits { per_period: 2 day_patterns { days: [1, 3] } day_patterns { days: [0, 2] } }
        """);
  }

  @Test
  void shouldRefuseAJobWhoseVariantsOutgrowTheLimit() {
    String manyWindows =
        windows(
            IntStream.range(0, 1000).mapToObj(i -> window(2 * i, 2 * i + 1)).collect(joining(",")));
    Stream<String> ownTimes =
        IntStream.range(0, 200).mapToObj(i -> quantity("time", i + 1, "v" + i));

    assertThat(
            Verdicts.findings(
                job()
                    .dropoff(
                        Stream.concat(Stream.of(manyWindows), ownTimes).toArray(String[]::new))))
        .containsExactly("TOO_LARGE");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void shouldWriteTheBytesThatProtobufsBuildersWould(long seed) throws IOException {
    var jobs = new RandomJobs(new Random(seed));
    Plan plan =
        Plan.of(
            Plans.model(
                "'dimensions':" + Plans.dimensions(5, 5, 0),
                "'locations':[{'id':'place0','geocode':{'longitude':0,'latitude':2}},{'id':'place1'}]",
                Plans.vehicles(
                    Plans.vehicle("van0", 100),
                    Plans.vehicle("van1", 400),
                    Plans.vehicle("van2", 400, Plans.shift(0, 200)))));
    Source source = Source.newBuilder().setTopic("t").setOffset(seed).build();
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
      Job job = jobs.next();
      var findings =
          new Findings(
              Policy.parse(List.of("UNKNOWN_LOCATION=warning", "UNKNOWN_DIMENSION=warning")));
      if (Verdicts.of(job.toByteArray()) instanceof Verdict.Accepted) {
        Demands demands = Demands.of(job, plan.dimensions());
        FleetEligibility eligibility =
            PlanRules.check(job, demands, plan, TaskOwners.NONE, findings);
        accepted += findings.hasErrors() ? 0 : 1;

        ValidatedJob.Builder plain =
            ValidatedJob.newBuilder()
                .setJob(job)
                .setKindValue((job.hasPickupTask() ? 1 : 0) + (job.hasDropoffTask() ? 2 : 0))
                .addAllTasks(tasks(job, demands.common()))
                .addAllLoads(loads(demands.common()))
                .addAllWarnings(findings.report().findings())
                .setSource(source)
                .setOmittedWarnings(i % 2);
        Variants.of(demands)
            .forEach(
                group ->
                    plain
                        .addVehicleVariantsBuilder()
                        .addAllVehicleIds(group.vehicleIds())
                        .addAllTasks(tasks(job, group.demand()))
                        .addAllLoads(loads(group.demand())));
        if (eligibility.visits() != null) {
          plain.setVisits(Visits.parseFrom(eligibility.visits().encoded()));
        }
        if (eligibility.eligibleVehicles() != null) {
          plain.setEligibleVehicles(Job.VehicleRelation.parseFrom(eligibility.eligibleVehicles()));
        }
        assertThat(
                Enricher.encode(
                    job,
                    job.toByteString(),
                    demands,
                    eligibility,
                    plan.locations(),
                    new Report(findings.report().findings(), i % 2, List.of(), List.of()),
                    source))
            .isEqualTo(plain.build().toByteArray());
      }
    }
    assertThat(accepted).isGreaterThan(300);
  }

  private static List<Task> tasks(Job job, Demand demand) {
    return IntStream.range(0, demand.stops().size())
        .mapToObj(
            i -> {
              Job.Task written = TaskRole.of(job).get(i).task(job);
              Task.Builder task =
                  Task.newBuilder()
                      .setTaskId(written.getTaskId())
                      .setServiceTime(demand.stops().get(i).serviceTime())
                      .addAllTimeWindows(demand.stops().get(i).windows().merged());
              return (written.getLocationId().equals("place0")
                      ? task.setGeocode(Geocode.newBuilder().setLongitude(0).setLatitude(2))
                      : task)
                  .build();
            })
        .toList();
  }

  private static List<Load> loads(Demand demand) {
    return demand.loads().entrySet().stream()
        .map(
            load ->
                Load.newBuilder()
                    .setDimensionId(load.getKey())
                    .setPeak(load.getValue().peak())
                    .setNet(load.getValue().net())
                    .build())
        .toList();
  }
}
