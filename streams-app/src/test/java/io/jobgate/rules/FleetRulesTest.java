package io.jobgate.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.jobgate.enrich.Verdict;
import io.jobgate.ndd.Job;
import io.jobgate.plan.Plan;
import io.jobgate.testing.Plans;
import io.jobgate.testing.RandomJobs;
import io.jobgate.testing.Verdicts;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FleetRulesTest {
  private final Random random = new Random(1);
  private final RandomJobs jobs = new RandomJobs(random);

  /** A relation that bars nobody changes nothing, but sends the job the long way. */
  @Test
  void shouldFindByKindAloneWhatItFindsStepByStep() {
    int narrowed = 0;
    for (int fleets = 0; fleets < 60; fleets++) {
      Plan plan = plan();
      for (int i = 0; i < 200; i++) {
        Job job = jobs.next().toBuilder().clearVehicleRelations().buildPartial();
        if (Verdicts.of(job.toByteArray()) instanceof Verdict.Accepted) {
          Job.Builder barsNobody = job.toBuilder();
          barsNobody.getVehicleRelationsBuilder().setType(Job.VehicleRelation.Type.EXCLUSIVE);
          var quickly = new Findings(Policy.DEFAULT);
          var slowly = new Findings(Policy.DEFAULT);
          Demands demands = Demands.of(job, plan.dimensions());

          Fit fit = FleetRules.check(job, demands, plan, quickly);

          assertThat(contents(fit))
              .as("%s", job)
              .isEqualTo(contents(FleetRules.check(barsNobody.build(), demands, plan, slowly)));
          assertThat(quickly.report().errorCodes()).isEqualTo(slowly.report().errorCodes());
          narrowed += fit.eligibleVehicles() != null && demands.named().isEmpty() ? 1 : 0;
        }
      }
    }
    assertThat(narrowed).isGreaterThan(200);
  }

  private static List<ByteString> contents(Fit fit) {
    return Stream.of(fit.visits() == null ? null : fit.visits().encoded(), fit.eligibleVehicles())
        .map(bytes -> bytes == null ? null : ByteString.copyFrom(bytes))
        .toList();
  }

  /** Few sizes and few rosters, so that kinds share them. */
  private Plan plan() {
    List<String[]> rosters =
        Stream.generate(() -> Stream.generate(this::shift).limit(5).toArray(String[]::new))
            .limit(3)
            .toList();
    return Plan.of(
        Plans.model(
            "'dimensions':" + Plans.dimensions(5, 5, 0),
            Plans.vehicles(
                IntStream.range(0, 6)
                    .mapToObj(
                        i ->
                            Plans.vehicle(
                                "van" + i, 100 * random.nextInt(4), rosters.get(random.nextInt(3))))
                    .toArray(String[]::new))));
  }

  private String shift() {
    int start = 100 * random.nextInt(4);
    return Plans.shift(start, start + 150 * random.nextInt(4));
  }
}
