package io.jobgate.examples.solver;

import io.jobgate.v1.DayPattern;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Picks one of jobgate's day patterns for each job: near the days' other jobs, and on days that are
 * not yet full.
 */
final class DayChoice {
  private final Travel travel;

  private final List<Order> orders;
  private final Map<String, DayPattern> chosen = new HashMap<>();
  private final Map<String, Set<DayPattern>> failed = new HashMap<>();
  private final Map<Integer, List<Order>> byDay = new HashMap<>();

  DayChoice(Travel travel, List<Order> orders) {
    this.travel = travel;
    this.orders = orders;

    // Jobs with few patterns go first, as the others can make way for them.
    orders.stream()
        .sorted(
            Comparator.comparingInt(order -> order.validated().getVisits().getDayPatternsCount()))
        .forEach(this::choose);
  }

  List<Order> ordersOn(int day) {
    return byDay.computeIfAbsent(day, none -> new ArrayList<>());
  }

  /**
   * Takes the jobs off their days and, with {@code retry}, gives them others. Returns the days that
   * changed.
   */
  Set<Integer> move(Set<String> jobIds, boolean retry) {
    Set<Integer> changed = new TreeSet<>();
    for (Order order : orders) {
      DayPattern pattern = jobIds.contains(order.id()) ? chosen.remove(order.id()) : null;
      if (pattern != null) {
        failed.computeIfAbsent(order.id(), id -> new HashSet<>()).add(pattern);
        pattern.getDaysList().forEach(day -> ordersOn(day).remove(order));
        changed.addAll(pattern.getDaysList());
        changed.addAll(retry ? choose(order) : List.of());
      }
    }
    return changed;
  }

  SortedSet<String> withoutDays() {
    return new TreeSet<>(
        orders.stream().map(Order::id).filter(id -> !chosen.containsKey(id)).toList());
  }

  private List<Integer> choose(Order order) {
    Optional<DayPattern> best =
        order.validated().getVisits().getDayPatternsList().stream()
            .filter(pattern -> !failed.getOrDefault(order.id(), Set.of()).contains(pattern))
            .min(
                Comparator.comparingDouble(
                    pattern ->
                        pattern.getDaysList().stream().mapToDouble(day -> cost(order, day)).sum()));
    best.ifPresent(
        pattern -> {
          chosen.put(order.id(), pattern);
          pattern.getDaysList().forEach(day -> ordersOn(day).add(order));
        });
    return best.map(DayPattern::getDaysList).orElse(List.of());
  }

  /** The way to the day's nearest job, which counts for more the fuller the day is. */
  private double cost(Order order, int day) {
    double nearest =
        ordersOn(day).stream()
            .mapToDouble(other -> travel.typicalTime(other.lastLocation(), order.lastLocation()))
            .min()
            .orElse(0);
    return (1 + nearest) * Math.pow(1 + ordersOn(day).size(), 2);
  }
}
