package io.jobgate.console;

import static io.jobgate.finding.MessageText.number;

import io.jobgate.plan.Unit;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The times that a drawing spans. */
public record TimeAxis(double start, double end, Unit unit) {
  private static final int MINUTES_IN_A_DAY = 24 * 60;
  private static final int TICKS = 8;

  /** From a round time before the finite ones to a round time after them. */
  static TimeAxis around(DoubleStream times, Unit unit) {
    DoubleSummaryStatistics finite = times.filter(Double::isFinite).summaryStatistics();
    double first = finite.getCount() == 0 ? 0 : finite.getMin();
    double last = finite.getCount() == 0 ? (unit.isTime() ? unit.day() : TICKS) : finite.getMax();
    double step = unit.isTime() ? unit.day() / 96 : 1;
    while (step * Math.floor(first / step) + step * TICKS < last && step < Float.MAX_VALUE) {
      step *= 2;
    }
    double start = step * Math.floor(first / step);
    return new TimeAxis(start, start + step * TICKS, unit);
  }

  public List<Double> ticks() {
    return IntStream.rangeClosed(0, TICKS)
        .mapToObj(tick -> start + (end - start) * tick / TICKS)
        .toList();
  }

  /** Where a time falls on the axis, from 0 to 1. */
  public double share(double time) {
    return end > start ? Math.max(0, Math.min(1, (time - start) / (end - start))) : 0;
  }

  /** As the time of day where the unit is known to be minutes. */
  public String label(double time) {
    boolean onTheClock =
        unit.equals(Unit.MINUTES)
            && time >= 0
            && time <= 2 * MINUTES_IN_A_DAY
            && time == Math.rint(time);
    return Double.isInfinite(time)
        ? "any time"
        : onTheClock
            ? String.format(Locale.ROOT, "%02d:%02d", (int) time / 60, (int) time % 60)
            : number(time);
  }
}
