package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.number;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Window;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;

/** Job rules on one attribute's windows. */
public final class WindowRules {
  private static final int MINUTES_IN_A_DAY = 24 * 60;
  private static final int SECONDS_IN_A_DAY = MINUTES_IN_A_DAY * 60;

  // Adding zero turns -0 into 0, which would otherwise sort apart.
  public static final Comparator<Window> BY_START_THEN_END =
      Comparator.<Window>comparingDouble(window -> window.getStart() + 0f)
          .thenComparingDouble(window -> window.getEnd() + 0f);

  private WindowRules() {}

  static void check(Job.Task.Attribute attribute, TaskRole role, int index, Findings findings) {
    List<Window> windows = attribute.getWindowsList();
    if (windows.size() > Limits.WINDOWS) {
      findings.add(
          Rule.TOO_LARGE,
          role.attributePath(index) + ".windows",
          "attribute has " + MessageText.pastLimit(windows.size(), "window", Limits.WINDOWS));
      return;
    }
    for (int i = 0; i < windows.size(); i++) {
      int window = i;
      checkOne(
          windows.get(i),
          attribute.getDimensionId(),
          () -> role.windowPath(index, window),
          findings);
    }
    if (windows.size() > 1) {
      checkTogether(windows, () -> role.attributePath(index) + ".windows", findings);
    }
  }

  /** Whether the window has both bounds, in order. Other rules skip one that does not. */
  static boolean isSound(Window window) {
    return hasBounds(window) && window.getStart() <= window.getEnd();
  }

  private static boolean hasBounds(Window window) {
    return window.hasStart()
        && window.hasEnd()
        && Float.isFinite(window.getStart())
        && Float.isFinite(window.getEnd());
  }

  public static void checkOne(
      Window window, String dimensionId, Supplier<String> path, Findings findings) {
    if (hasBounds(window) && window.getStart() > window.getEnd()) {
      findings.add(
          Rule.WINDOW_REVERSED,
          path.get(),
          "window starts at "
              + number(window.getStart())
              + ", after its end at "
              + number(window.getEnd()),
          reversalFix(window, dimensionId));
      return;
    }
    checkCost(window.getSlackCostCoef(), "slackCostCoef", path, findings);
    checkCost(window.getTardyCostCoef(), "tardyCostCoef", path, findings);
    checkLimit(window.getSlackMax(), "slackMax", path, findings);
    checkLimit(window.getTardyMax(), "tardyMax", path, findings);
  }

  /** Job rules do not know the plan's unit, so the size of the numbers suggests it. */
  private static String reversalFix(Window window, String dimensionId) {
    float start = window.getStart();
    int day = start <= 24 ? 24 : start <= MINUTES_IN_A_DAY ? MINUTES_IN_A_DAY : SECONDS_IN_A_DAY;
    if (window.getEnd() < 0 || start > day) {
      return "swap start and end";
    }
    String overnight =
        "for a window past midnight, continue counting: end " + number(window.getEnd() + day);
    boolean looksOvernight =
        dimensionId.equals(JobRules.TIME) && start - window.getEnd() >= day / 2f;
    return looksOvernight ? overnight : "swap start and end; or, " + overnight;
  }

  private static void checkCost(
      float cost, String field, Supplier<String> path, Findings findings) {
    if (cost < 0) {
      findings.add(
          Rule.WINDOW_COST_NEGATIVE,
          path.get() + "." + field,
          field + " is " + number(cost) + ", which would reward missing the window");
    }
  }

  private static void checkLimit(
      float limit, String field, Supplier<String> path, Findings findings) {
    if (limit < 0 && limit != -1) {
      findings.add(
          Rule.WINDOW_LIMIT_INVALID,
          path.get() + "." + field,
          field + " is " + number(limit) + ", and the only negative with a meaning is -1");
    }
  }

  private static void checkTogether(List<Window> all, Supplier<String> path, Findings findings) {
    List<Window> windows = new ArrayList<>(all);
    windows.removeIf(window -> !isSound(window));
    for (int i = 1; i < windows.size(); i++) {
      if (windows.get(i).getStart() < windows.get(i - 1).getStart()) {
        findings.add(
            Rule.WINDOWS_UNSORTED,
            path.get(),
            "window " + span(windows.get(i)) + " is listed after " + span(windows.get(i - 1)));
        break;
      }
    }
    windows.sort(BY_START_THEN_END);
    // Once sorted, the first overlap is between neighbours.
    for (int i = 1; i < windows.size(); i++) {
      Window earlier = windows.get(i - 1);
      Window later = windows.get(i);
      if (later.getStart() < earlier.getEnd()
          || (later.getStart() == earlier.getStart() && later.getEnd() == earlier.getEnd())) {
        findings.add(
            Rule.WINDOWS_OVERLAP,
            path.get(),
            "windows " + span(earlier) + " and " + span(later) + " overlap");
        break;
      }
    }
  }

  private static String span(Window window) {
    return number(window.getStart()) + " to " + number(window.getEnd());
  }
}
