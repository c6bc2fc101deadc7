package io.jobgate.rules.fleet;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.graphhopper.jsprit.core.algorithm.box.Jsprit;
import com.graphhopper.jsprit.core.problem.VehicleRoutingProblem;
import com.graphhopper.jsprit.core.problem.job.Delivery;
import com.graphhopper.jsprit.core.problem.job.Shipment;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleImpl;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleTypeImpl;
import com.graphhopper.jsprit.core.util.Solutions;
import io.jobgate.check.Verdict;
import io.jobgate.ndd.Model;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the fleet rules with jsprit on single jobs, with every stop at one point. */
class SolverAgreementTest {
  private static final com.graphhopper.jsprit.core.problem.Location HERE =
      com.graphhopper.jsprit.core.problem.Location.newInstance(0, 0);

  private record Van(String id, int weight, int start, int end, boolean barred) {}

  /** Pairs of start and end; each may be missed by the lateness. */
  private record Stop(int service, List<int[]> windows) {}

  private record Trial(List<Van> vans, List<Stop> stops, int weight, int lateness) {}

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void shouldAcceptExactlyWhatTheSolverCanAssign(long seed) {
    var random = new Random(seed);
    int assigned = 0;
    for (int i = 0; i < 400; i++) {
      Trial trial = trial(random);
      boolean solvable = solverAssigns(trial);
      assigned += solvable ? 1 : 0;

      Verdict verdict = Plans.verdict(job(trial), plan(trial));
      assertThat(verdict.status())
          .as("%s%n%s%n%s", job(trial), trial, verdict.report())
          .isEqualTo(solvable ? "accepted" : "held");
    }
    assertThat(assigned).isBetween(80, 320);
  }

  /** Multiples of ten, so that bounds are often met exactly. */
  private static Trial trial(Random random) {
    List<Van> vans = new ArrayList<>();
    for (int i = random.nextInt(3); i >= 0; i--) {
      int start = 10 * random.nextInt(8);
      vans.add(
          new Van(
              "van-" + i,
              10 * random.nextInt(6),
              start,
              start + 10 * random.nextInt(12),
              random.nextInt(5) == 0));
    }
    List<Stop> stops = new ArrayList<>();
    for (int i = random.nextInt(2); i >= 0; i--) {
      List<int[]> windows = new ArrayList<>();
      int from = 0;
      for (int count = random.nextInt(3); count > 0; count--) {
        int start = from + 10 * random.nextInt(7);
        windows.add(new int[] {start, start + 10 * random.nextInt(4)});
        // jsprit refuses windows that overlap, lateness included.
        from = windows.get(windows.size() - 1)[1] + 20;
      }
      stops.add(new Stop(10 * random.nextInt(4), windows));
    }
    return new Trial(vans, stops, 10 * random.nextInt(4), 10 * random.nextInt(2));
  }

  private static Jobs.Draft job(Trial trial) {
    Jobs.Draft job =
        Jobs.job()
            .relation(
                "EXCLUSIVE",
                trial.vans().stream().filter(Van::barred).map(Van::id).toArray(String[]::new))
            .dropoff(attributes(trial.stops().get(trial.stops().size() - 1), -trial.weight()));
    return trial.stops().size() == 2
        ? job.pickup(attributes(trial.stops().get(0), trial.weight()))
        : job;
  }

  private static String[] attributes(Stop stop, int weight) {
    return new String[] {
      Jobs.quantity("time", stop.service()),
      Jobs.quantity("weight", weight),
      Jobs.windows(
          stop.windows().stream()
              .map(window -> Jobs.window(window[0], window[1]))
              .collect(joining(",")))
    };
  }

  private static Model plan(Trial trial) {
    return Plans.model(
        "'dimensions':" + Plans.dimensions(1, 1, trial.lateness()),
        Plans.vehicles(
            trial.vans().stream()
                .map(
                    van ->
                        Plans.vehicle(van.id(), van.weight(), Plans.shift(van.start(), van.end())))
                .toArray(String[]::new)));
  }

  private static boolean solverAssigns(Trial trial) {
    VehicleRoutingProblem.Builder problem =
        VehicleRoutingProblem.Builder.newInstance()
            .setFleetSize(VehicleRoutingProblem.FleetSize.FINITE);
    for (Van van : trial.vans()) {
      problem.addVehicle(
          VehicleImpl.Builder.newInstance(van.id())
              .setType(
                  VehicleTypeImpl.Builder.newInstance(van.id())
                      .addCapacityDimension(0, van.weight())
                      .build())
              .setStartLocation(HERE)
              .setEarliestStart(van.start())
              .setLatestArrival(van.end() + trial.lateness())
              .addSkill(van.barred() ? "barred" : "allowed")
              .build());
    }
    Stop first = trial.stops().get(0);
    if (trial.stops().size() == 1) {
      Delivery.Builder delivery = Delivery.Builder.newInstance("j");
      delivery
          .setLocation(HERE)
          .addSizeDimension(0, trial.weight())
          .setServiceTime(first.service())
          .addRequiredSkill("allowed");
      first
          .windows()
          .forEach(window -> delivery.addTimeWindow(window[0], window[1] + trial.lateness()));
      problem.addJob(delivery.build());
    } else {
      Stop second = trial.stops().get(1);
      Shipment.Builder shipment =
          Shipment.Builder.newInstance("j")
              .setPickupLocation(HERE)
              .setDeliveryLocation(HERE)
              .addSizeDimension(0, trial.weight())
              .setPickupServiceTime(first.service())
              .setDeliveryServiceTime(second.service())
              .addRequiredSkill("allowed");
      first
          .windows()
          .forEach(window -> shipment.addPickupTimeWindow(window[0], window[1] + trial.lateness()));
      second
          .windows()
          .forEach(
              window -> shipment.addDeliveryTimeWindow(window[0], window[1] + trial.lateness()));
      problem.addJob(shipment.build());
    }
    // Without distances, leaving the job out would cost the solver nothing.
    var search =
        Jsprit.Builder.newInstance(problem.build())
            .setObjectiveFunction(solution -> solution.getUnassignedJobs().size())
            .buildAlgorithm();
    search.setMaxIterations(2);
    return Solutions.bestOf(search.searchSolutions()).getUnassignedJobs().isEmpty();
  }
}
