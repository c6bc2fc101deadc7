package io.jobgate.rules.fleet;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.graphhopper.jsprit.core.algorithm.box.Jsprit;
import com.graphhopper.jsprit.core.problem.Location;
import com.graphhopper.jsprit.core.problem.VehicleRoutingProblem;
import com.graphhopper.jsprit.core.problem.job.Service;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleImpl;
import com.graphhopper.jsprit.core.util.FastVehicleRoutingTransportCostsMatrix;
import com.graphhopper.jsprit.core.util.Solutions;
import io.jobgate.check.Verdict;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares the travel rules with jsprit, on matrices that need not obey the triangle inequality.
 * Location 0 is the depot, and every other has one job.
 */
class TravelAgreementTest {
  private static final int LOCATIONS = 5;

  private record Stop(int service, int opens, int closes) {}

  private record Trial(int[][] minutes, int shiftEnd, boolean returns, List<Stop> stops) {}

  @Test
  void shouldAcceptWhateverTheSolverAssigns() {
    var random = new Random(1);
    int held = 0;
    int onlyByWayOfAnother = 0;
    for (int run = 0; run < 150; run++) {
      Trial trial = trial(random);
      Set<Integer> assigned = assigned(trial, IntStream.range(1, LOCATIONS).boxed().toList());
      for (int at = 1; at < LOCATIONS; at++) {
        Verdict verdict = verdict(trial, at);
        boolean alone = assigned(trial, List.of(at)).contains(at);
        if (alone || assigned.contains(at)) {
          assertThat(verdict.status())
              .as("run %d, location %d: %s", run, at, verdict.report())
              .isEqualTo("accepted");
        }
        onlyByWayOfAnother += !alone && assigned.contains(at) ? 1 : 0;
        held += verdict.report().errorCodes().contains("UNREACHABLE") ? 1 : 0;
      }
    }
    assertThat(held).isGreaterThan(50);
    assertThat(onlyByWayOfAnother).isGreaterThan(5);
  }

  /**
   * Once every pair is its own shortest path, no other job can help, and the two must agree both
   * ways.
   */
  @Test
  void shouldHoldExactlyWhatTheSolverCannotAssignOnAMetricMatrix() {
    var random = new Random(2);
    for (int run = 0; run < 100; run++) {
      Trial trial = trial(random);
      int[][] minutes = trial.minutes();
      for (int via = 0; via < LOCATIONS; via++) {
        for (int[] row : minutes) {
          for (int to = 0; to < LOCATIONS; to++) {
            row[to] = Math.min(row[to], row[via] + minutes[via][to]);
          }
        }
      }
      for (int at = 1; at < LOCATIONS; at++) {
        assertThat(verdict(trial, at).status())
            .as("run %d, location %d", run, at)
            .isEqualTo(assigned(trial, List.of(at)).isEmpty() ? "held" : "accepted");
      }
    }
  }

  private static Trial trial(Random random) {
    var minutes = new int[LOCATIONS][LOCATIONS];
    for (int from = 0; from < LOCATIONS; from++) {
      for (int to = 0; to < LOCATIONS; to++) {
        minutes[from][to] =
            from == to ? 0 : 10 * (1 + random.nextInt(random.nextBoolean() ? 2 : 15));
      }
    }
    List<Stop> stops =
        Stream.generate(() -> 10 * random.nextInt(4))
            .limit(LOCATIONS)
            .map(opens -> new Stop(10 * random.nextInt(2), opens, opens + 10 * random.nextInt(8)))
            .toList();
    return new Trial(minutes, 10 * (5 + random.nextInt(12)), random.nextBoolean(), stops);
  }

  private static Verdict verdict(Trial trial, int at) {
    String[] pairs =
        IntStream.range(0, LOCATIONS * LOCATIONS)
            .mapToObj(
                i ->
                    name(i / LOCATIONS)
                        + " "
                        + name(i % LOCATIONS)
                        + " "
                        + trial.minutes()[i / LOCATIONS][i % LOCATIONS])
            .toArray(String[]::new);
    // jsprit ends an open route at its last stop, which is where "anywhere" is.
    String[] free =
        IntStream.range(0, LOCATIONS).mapToObj(i -> name(i) + " anywhere 0").toArray(String[]::new);
    String shift =
        Plans.shift(0, trial.shiftEnd())
            .replace(
                "'shiftEnd':{'locationId':'depot'",
                trial.returns()
                    ? "'shiftEnd':{'locationId':'depot'"
                    : "'shiftEnd':{'locationId':'anywhere'");
    Stop stop = trial.stops().get(at);
    return Plans.verdict(
        Jobs.job()
            .with(
                "dropoffTask",
                Jobs.task(
                    "t",
                    name(at),
                    Jobs.quantity("time", stop.service())
                        + ","
                        + Jobs.windows(Jobs.window(stop.opens(), stop.closes())))),
        Plans.model(
            Plans.vehicles(Plans.vehicle("van", 1, shift)),
            Plans.classes(Plans.vehicleClass("van", "time m", "time free")),
            Plans.generators(Plans.generator("m", pairs), Plans.generator("free", free))));
  }

  private static String name(int location) {
    return location == 0 ? "depot" : "l" + location;
  }

  private static Set<Integer> assigned(Trial trial, List<Integer> jobs) {
    var matrix = FastVehicleRoutingTransportCostsMatrix.Builder.newInstance(LOCATIONS, false);
    for (int from = 0; from < LOCATIONS; from++) {
      for (int to = 0; to < LOCATIONS; to++) {
        matrix.addTransportTime(from, to, trial.minutes()[from][to]);
      }
    }
    VehicleRoutingProblem.Builder problem =
        VehicleRoutingProblem.Builder.newInstance()
            .setFleetSize(VehicleRoutingProblem.FleetSize.FINITE)
            .setRoutingCost(matrix.build())
            .addVehicle(
                VehicleImpl.Builder.newInstance("van")
                    .setStartLocation(Location.newInstance(0))
                    .setReturnToDepot(trial.returns())
                    .setLatestArrival(trial.shiftEnd())
                    .build());
    for (int at : jobs) {
      Stop stop = trial.stops().get(at);
      problem.addJob(
          Service.Builder.newInstance(Integer.toString(at))
              .setLocation(Location.newInstance(at))
              .setServiceTime(stop.service())
              .addTimeWindow(stop.opens(), stop.closes())
              .build());
    }
    var search =
        Jsprit.Builder.newInstance(problem.build())
            .setObjectiveFunction(solution -> solution.getUnassignedJobs().size())
            .buildAlgorithm();
    search.setMaxIterations(jobs.size() == 1 ? 0 : 20);
    // On such a matrix, removing a stop can make a route late, which jsprit does not notice.
    return Solutions.bestOf(search.searchSolutions()).getRoutes().stream()
        .filter(
            route ->
                route.getEnd().getArrTime() <= trial.shiftEnd()
                    && route.getActivities().stream()
                        .allMatch(
                            stop ->
                                stop.getArrTime() <= stop.getTheoreticalLatestOperationStartTime()))
        .flatMap(route -> route.getTourActivities().getJobs().stream())
        .map(job -> Integer.valueOf(job.getId()))
        .collect(toSet());
  }
}
