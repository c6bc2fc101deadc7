package io.jobgate.enrich;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Jobs.quantity;
import static io.jobgate.testing.Jobs.window;
import static io.jobgate.testing.Jobs.windows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Verdicts;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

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
}
