package io.jobgate.rules;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Window;
import io.jobgate.plan.Dimensions;
import io.jobgate.v1.TimeWindow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** When a vehicle may arrive at a stop. */
public final class Windows {
  static final Windows ANY_TIME = new Windows(List.of(), new double[0], new double[0]);

  // Adding zero turns -0 into 0, which would otherwise sort apart.
  static final Comparator<Window> BY_START_THEN_END =
      Comparator.<Window>comparingDouble(window -> window.getStart() + 0f)
          .thenComparingDouble(window -> window.getEnd() + 0f);

  private final List<TimeWindow> merged;
  private final double[] opens;

  /** For each merged window, the latest arrival that it or an earlier one allows. */
  private final double[] closes;

  private Windows(List<TimeWindow> merged, double[] opens, double[] closes) {
    this.merged = merged;
    this.opens = opens;
    this.closes = closes;
  }

  static Windows of(Job.Task.Attribute attribute, Dimensions dimensions) {
    List<Window> windows = attribute.getWindowsList();
    if (windows.size() > 1) {
      windows = new ArrayList<>(windows);
      windows.sort(BY_START_THEN_END);
    }
    List<TimeWindow> merged = new ArrayList<>(windows.size());
    double[] opens = new double[windows.size()];
    double[] closes = new double[windows.size()];
    double latest = Double.NEGATIVE_INFINITY;
    int next = 0;
    while (next < windows.size()) {
      float start = windows.get(next).getStart();
      float end = start;
      for (; next < windows.size() && windows.get(next).getStart() <= end; next++) {
        Window window = windows.get(next);
        end = Math.max(end, window.getEnd());
        latest =
            Math.max(
                latest,
                (double) window.getEnd() + dimensions.lateness(attribute.getDimensionId(), window));
      }
      opens[merged.size()] = start;
      closes[merged.size()] = latest;
      merged.add(TimeWindow.newBuilder().setStart(start).setEnd(end).build());
    }
    return new Windows(merged, opens, closes);
  }

  /** Sorted, with overlapping and touching windows joined, and without lateness. */
  public List<TimeWindow> merged() {
    return merged;
  }

  double firstOpening() {
    return merged.isEmpty() ? Double.NEGATIVE_INFINITY : opens[0];
  }

  double lastClosing() {
    return merged.isEmpty() ? Double.POSITIVE_INFINITY : closes[merged.size() - 1];
  }

  /** The earliest allowed arrival from a time that is not past the last closing. */
  double arrivalFrom(double time) {
    if (merged.isEmpty()) {
      return time;
    }
    int low = 0;
    int high = merged.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Rounding.isWithin(time, closes[middle])) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return Math.max(time, opens[low]);
  }
}
