package io.jobgate.examples.solver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.graphhopper.jsprit.core.algorithm.box.Jsprit;
import com.graphhopper.jsprit.core.problem.Location;
import com.graphhopper.jsprit.core.problem.VehicleRoutingProblem;
import com.graphhopper.jsprit.core.problem.job.Delivery;
import com.graphhopper.jsprit.core.problem.job.Job;
import com.graphhopper.jsprit.core.problem.job.Pickup;
import com.graphhopper.jsprit.core.problem.job.Service;
import com.graphhopper.jsprit.core.problem.job.Shipment;
import com.graphhopper.jsprit.core.problem.solution.VehicleRoutingProblemSolution;
import com.graphhopper.jsprit.core.problem.solution.route.VehicleRoute;
import com.graphhopper.jsprit.core.problem.solution.route.activity.DeliveryActivity;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TimeWindow;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TourActivity;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleImpl;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleTypeImpl;
import com.graphhopper.jsprit.core.util.Solutions;
import io.jobgate.ndd.CapacityDimension;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.Window;
import io.jobgate.v1.JobKind;
import io.jobgate.v1.Task;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Routes one day's jobs with jsprit. */
final class DayRouter {
  private static final int ITERATIONS = 200;

  /** jsprit counts loads in whole numbers, so they are in hundredths. */
  private static final int LOAD_SCALE = 100;

  private static final List<TimeWindow> ANY_TIME =
      List.of(TimeWindow.newInstance(0, Double.MAX_VALUE));

  private final Model plan;
  private final TravelCosts costs;
  private final int day;
  private final List<String> capacityIds;
  private final Map<String, List<TimeWindow>> openingHours = new HashMap<>();

  DayRouter(Model plan, Travel travel, int day) {
    this.plan = plan;
    costs = new TravelCosts(travel);
    this.day = day;
    capacityIds =
        plan.getDimensions().getCapacityDimensionsList().stream()
            .map(CapacityDimension::getId)
            .toList();
    plan.getLocationsList()
        .forEach(
            location ->
                openingHours.put(
                    location.getId(),
                    windows(
                        location.getAttributesList().stream()
                            .filter(
                                each ->
                                    isTime(each.getDimensionId()) && each.getVehicleId().isEmpty())
                            .flatMap(each -> each.getArrivalWindowsList().stream()))));
    // Opening hours do not bind a vehicle where it starts.
    plan.getVehiclesList()
        .forEach(vehicle -> openingHours.remove(shiftOf(vehicle).getShiftStart().getLocationId()));
  }

  Solver.Solution route(List<Order> orders) {
    VehicleRoutingProblem.Builder problem =
        VehicleRoutingProblem.Builder.newInstance()
            .setFleetSize(VehicleRoutingProblem.FleetSize.FINITE)
            .setRoutingCost(costs);
    plan.getVehiclesList()
        .forEach(vehicle -> vehicle(vehicle, orders).ifPresent(problem::addVehicle));
    orders.stream()
        .filter(order -> order.tasks().stream().noneMatch(task -> windows(order, task).isEmpty()))
        .forEach(order -> problem.addJob(job(order)));
    Map<String, Order> byId = orders.stream().collect(toMap(Order::id, order -> order));
    List<Solver.Route> routes = List.of();
    if (!problem.getAddedJobs().isEmpty() && !problem.getAddedVehicles().isEmpty()) {
      var search =
          Jsprit.Builder.newInstance(problem.build())
              .setObjectiveFunction(this::cost)
              .setRandom(new Random(1))
              .buildAlgorithm();
      search.setMaxIterations(ITERATIONS);
      routes =
          Solutions.bestOf(search.searchSolutions()).getRoutes().stream()
              .map(route -> route(route, byId))
              .sorted(Comparator.comparing(Solver.Route::vehicleId))
              .toList();
    }
    SortedSet<String> unassigned = new TreeSet<>(byId.keySet());
    routes.forEach(route -> route.stops().forEach(stop -> unassigned.remove(stop.jobId())));
    return new Solver.Solution(routes, unassigned);
  }

  private Solver.Route route(VehicleRoute route, Map<String, Order> orders) {
    List<Solver.Stop> stops = new ArrayList<>();
    for (TourActivity activity : route.getActivities()) {
      Order order =
          requireNonNull(orders.get(((TourActivity.JobActivity) activity).getJob().getId()));
      Task task =
          order.tasks().get(activity instanceof DeliveryActivity ? order.tasks().size() - 1 : 0);
      stops.add(
          new Solver.Stop(
              order.id(), task.getTaskId(), activity.getEndTime() - activity.getOperationTime()));
    }
    return new Solver.Route(day, route.getVehicle().getId(), stops, travelOf(route));
  }

  /** Serving every job comes first, and then the least travel. */
  private double cost(VehicleRoutingProblemSolution solution) {
    return 1e9 * solution.getUnassignedJobs().size()
        + solution.getRoutes().stream().mapToDouble(this::travelOf).sum();
  }

  private double travelOf(VehicleRoute route) {
    List<Location> places =
        Stream.of(List.of(route.getStart()), route.getActivities(), List.of(route.getEnd()))
            .<TourActivity>flatMap(List::stream)
            .map(TourActivity::getLocation)
            .toList();
    return IntStream.range(1, places.size())
        .mapToDouble(
            i -> costs.getDistance(places.get(i - 1), places.get(i), 0, route.getVehicle()))
        .sum();
  }

  /** Empty on its day off. A skill for each job stands for jobgate's eligibleVehicles. */
  private Optional<VehicleImpl> vehicle(Vehicle vehicle, List<Order> orders) {
    Vehicle.Shift shift = shiftOf(vehicle);
    double start =
        windows(shift.getShiftStart()).stream()
            .mapToDouble(TimeWindow::getStart)
            .min()
            .orElseThrow();
    double end =
        windows(shift.getShiftEnd()).stream().mapToDouble(TimeWindow::getEnd).max().orElseThrow();
    if (end <= start) {
      return Optional.empty();
    }
    VehicleTypeImpl.Builder type =
        VehicleTypeImpl.Builder.newInstance(vehicle.getId()).setUserData(vehicle.getClassId());
    for (String id : capacityIds) {
      double most =
          vehicle.getCapacitiesList().stream()
              .filter(each -> each.getDimensionId().equals(id))
              .mapToDouble(Vehicle.Capacity::getCapacity)
              .findFirst()
              .orElse(Double.MAX_VALUE);
      type.addCapacityDimension(capacityIds.indexOf(id), (int) Math.min(1e9, most * LOAD_SCALE));
    }
    VehicleImpl.Builder builder =
        VehicleImpl.Builder.newInstance(vehicle.getId())
            .setType(type.build())
            .setEarliestStart(start)
            .setLatestArrival(end)
            .setStartLocation(Location.newInstance(shift.getShiftStart().getLocationId()))
            .setEndLocation(Location.newInstance(shift.getShiftEnd().getLocationId()));
    orders.stream()
        .filter(order -> order.vehicleIds().contains(vehicle.getId()))
        .forEach(order -> builder.addSkill(skill(order)));
    return Optional.of(builder.build());
  }

  private Job job(Order order) {
    Task first = order.tasks().get(0);
    Map<Integer, Integer> sizes =
        order.loads().stream()
            .filter(load -> capacityIds.contains(load.getDimensionId()))
            .collect(
                toMap(
                    load -> capacityIds.indexOf(load.getDimensionId()),
                    load -> (int) Math.min(1e9, Math.ceil(load.getPeak() * LOAD_SCALE))));
    if (order.validated().getKind() == JobKind.JOB_KIND_PICKUP_AND_DROPOFF) {
      Task second = order.tasks().get(1);
      Shipment.Builder shipment =
          Shipment.Builder.newInstance(order.id())
              .addRequiredSkill(skill(order))
              .setPickupLocation(Location.newInstance(order.locationOf(first)))
              .setPickupServiceTime(first.getServiceTime())
              .setDeliveryLocation(Location.newInstance(order.locationOf(second)))
              .setDeliveryServiceTime(second.getServiceTime());
      windows(order, first).forEach(shipment::addPickupTimeWindow);
      windows(order, second).forEach(shipment::addDeliveryTimeWindow);
      sizes.forEach(shipment::addSizeDimension);
      return shipment.build();
    }
    Service.Builder<? extends Service> service =
        order.validated().getKind() == JobKind.JOB_KIND_PICKUP
            ? Pickup.Builder.newInstance(order.id())
            : Delivery.Builder.newInstance(order.id());
    service
        .addRequiredSkill(skill(order))
        .setLocation(Location.newInstance(order.locationOf(first)))
        .setServiceTime(first.getServiceTime());
    windows(order, first).forEach(service::addTimeWindow);
    sizes.forEach(service::addSizeDimension);
    return service.build();
  }

  /** jsprit ignores case and white space in skills, and ids may differ in just those. */
  private static String skill(Order order) {
    return HexFormat.of().formatHex(order.id().getBytes(UTF_8));
  }

  /** Shift n is day n. A vehicle with another number of shifts works its first on every day. */
  private Vehicle.Shift shiftOf(Vehicle vehicle) {
    return vehicle.getShiftCount() == 0
        ? Vehicle.Shift.getDefaultInstance()
        : vehicle.getShift(
            vehicle.getShiftCount() == plan.getDimensions().getPeriodLength() ? day : 0);
  }

  /** The parts of the task's windows in which its location is open. jsprit needs them apart. */
  private List<TimeWindow> windows(Order order, Task task) {
    List<TimeWindow> own =
        task.getTimeWindowsCount() == 0
            ? ANY_TIME
            : task.getTimeWindowsList().stream()
                .map(window -> window(window.getStart(), window.getEnd()))
                .toList();
    List<TimeWindow> both = new ArrayList<>();
    for (TimeWindow window : own) {
      for (TimeWindow open : openingHours.getOrDefault(order.locationOf(task), ANY_TIME)) {
        double start =
            Math.max(
                Math.max(window.getStart(), open.getStart()),
                both.isEmpty() ? 0 : Math.nextUp(both.get(both.size() - 1).getEnd()));
        double end = Math.min(window.getEnd(), open.getEnd());
        if (start <= end) {
          both.add(window(start, end));
        }
      }
    }
    return both;
  }

  private List<TimeWindow> windows(Vehicle.Task task) {
    return windows(
        task.getAttributesList().stream()
            .filter(each -> isTime(each.getDimensionId()))
            .flatMap(each -> each.getWindowsList().stream()));
  }

  private static List<TimeWindow> windows(Stream<Window> written) {
    List<TimeWindow> windows =
        written
            .map(window -> window(window.getStart(), window.getEnd()))
            .sorted(Comparator.comparingDouble(TimeWindow::getStart))
            .toList();
    return windows.isEmpty() ? ANY_TIME : windows;
  }

  /** jsprit has no negative times. */
  private static TimeWindow window(double start, double end) {
    return TimeWindow.newInstance(Math.max(0, start), Math.max(0, end));
  }

  private boolean isTime(String dimensionId) {
    return dimensionId.equals(plan.getDimensions().getTimeConfig().getId());
  }
}
