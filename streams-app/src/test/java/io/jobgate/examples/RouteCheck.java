package io.jobgate.examples;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.examples.solver.Solver;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.Profile;
import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.Window;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks routes against an exported NDD.Model. It shares nothing with the solver, and ignores the
 * enrichment. It knows only what the tests' plans use.
 */
final class RouteCheck {
  private static final double ROUNDING = 1e-3;

  private final Model model;
  private final Map<String, Job> jobs;
  private final Map<List<String>, Float> minutes = new HashMap<>();

  private RouteCheck(Model model) {
    this.model = model;
    jobs = model.getJobsList().stream().collect(toMap(Job::getId, job -> job));
    model
        .getTransitGenerators(0)
        .getTransitSet()
        .getTransitsList()
        .forEach(pair -> minutes.put(List.of(pair.getFromId(), pair.getToId()), pair.getValue()));
  }

  /** Fails unless every job is served as it asks, and returns the travel time. */
  static double travelOf(List<Solver.Route> routes, Model model) {
    var check = new RouteCheck(model);
    assertThat(routes)
        .extracting(route -> route.day() + " " + route.vehicleId())
        .doesNotHaveDuplicates();
    model
        .getJobsList()
        .forEach(
            job ->
                check.checkDays(
                    job,
                    routes.stream()
                        .filter(
                            route ->
                                route.stops().stream()
                                    .anyMatch(stop -> stop.jobId().equals(job.getId())))
                        .map(Solver.Route::day)
                        .sorted()
                        .toList()));
    return routes.stream().mapToDouble(check::drive).sum();
  }

  private void checkDays(Job job, List<Integer> days) {
    Profile profile = job.getProfile();
    int week = model.getDimensions().getWeekLength();
    int period = model.getDimensions().getPeriodLength();
    assertThat(days).as(job.getId()).doesNotHaveDuplicates();
    if (profile.getFrequencyType() == Profile.eFrequency.CUSTOM) {
      assertThat(profile.getAllowableCyclesList())
          .as(job.getId())
          .extracting(
              cycle -> IntStream.range(0, period).filter(cycle::getVisitProfile).boxed().toList())
          .contains(days);
    } else {
      int aWeek =
          Map.of(Profile.eFrequency.ONCE_A_WEEK, 1, Profile.eFrequency.TWICE_A_WEEK, 2)
              .get(profile.getFrequencyType());
      assertThat(days)
          .as(job.getId())
          .hasSize(aWeek * period / week)
          .allMatch(day -> days.contains((day + week) % period));
    }
  }

  private double drive(Solver.Route route) {
    Vehicle vehicle =
        model.getVehiclesList().stream()
            .filter(each -> each.getId().equals(route.vehicleId()))
            .findFirst()
            .orElseThrow();
    Vehicle.Shift shift = vehicle.getShift(route.day() % vehicle.getShiftCount());
    String at = shift.getShiftStart().getLocationId();
    double time =
        shift.getShiftStart().getAttributes(0).getWindowsList().stream()
            .mapToDouble(Window::getStart)
            .min()
            .orElse(0);
    double load =
        route.stops().stream()
            .map(stop -> jobs.get(stop.jobId()))
            .filter(job -> !job.hasPickupTask())
            .mapToDouble(job -> amount(job.getDropoffTask(), false))
            .sum();
    double travel = 0;
    Set<String> onBoard = new HashSet<>();
    for (Solver.Stop stop : route.stops()) {
      assertThat(load)
          .as("load of %s", route)
          .isLessThanOrEqualTo(vehicle.getCapacities(0).getCapacity());
      Job job = jobs.get(stop.jobId());
      boolean isPickup = job.getPickupTask().getTaskId().equals(stop.taskId());
      Job.Task task = isPickup ? job.getPickupTask() : job.getDropoffTask();
      assertThat(
              isPickup
                  ? onBoard.add(job.getId())
                  : onBoard.remove(job.getId()) == job.hasPickupTask())
          .as("order of %s", route)
          .isTrue();
      double leg = leg(at, task.getLocationId());
      assertThat(stop.start())
          .as("time in %s", route)
          .isGreaterThanOrEqualTo(time + leg - ROUNDING);
      assertWithin(
          stop.start(),
          task.getAttributesList().stream()
              .flatMap(attribute -> attribute.getWindowsList().stream()));
      assertWithin(
          stop.start(),
          model.getLocationsList().stream()
              .filter(location -> location.getId().equals(task.getLocationId()))
              .flatMap(location -> location.getAttributesList().stream())
              .flatMap(attribute -> attribute.getArrivalWindowsList().stream()));
      travel += leg;
      time = stop.start() + amount(task, true);
      load += isPickup ? amount(task, false) : -amount(task, false);
      at = task.getLocationId();
    }
    double home = leg(at, shift.getShiftEnd().getLocationId());
    assertThat(onBoard).isEmpty();
    assertThat(time + home - ROUNDING)
        .as("end of %s", route)
        .isLessThanOrEqualTo(
            shift.getShiftEnd().getAttributes(0).getWindowsList().stream()
                .mapToDouble(Window::getEnd)
                .max()
                .orElse(Double.MAX_VALUE));
    return travel + home;
  }

  private double leg(String from, String to) {
    return from.equals(to) ? 0 : minutes.get(List.of(from, to));
  }

  private static double amount(Job.Task task, boolean ofTime) {
    return task.getAttributesList().stream()
        .filter(attribute -> attribute.getDimensionId().equals("time") == ofTime)
        .mapToDouble(attribute -> Math.abs(attribute.getQuantity()))
        .sum();
  }

  private static void assertWithin(double time, Stream<Window> windows) {
    List<Window> all = windows.toList();
    assertThat(
            all.isEmpty()
                || all.stream()
                    .anyMatch(
                        window ->
                            window.getStart() - ROUNDING <= time
                                && time <= window.getEnd() + ROUNDING))
        .as("%s within %s", time, all)
        .isTrue();
  }
}
