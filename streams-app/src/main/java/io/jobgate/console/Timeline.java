package io.jobgate.console;

import io.jobgate.plan.Unit;
import java.util.List;
import java.util.stream.DoubleStream;

/** Rows of bars on one time axis. */
public record Timeline(TimeAxis axis, List<Row> rows) {
  /** A labelled row. Later bars are drawn over earlier ones. */
  public record Row(String label, String note, List<Bar> bars) {}

  /** A span of time, either end of which may be infinite. {@code style} is its CSS class. */
  public record Bar(String style, String title, double start, double end) {}

  /** An end far past every start is an open end, and runs off the axis. */
  static Timeline of(List<Row> rows, Unit unit) {
    List<Bar> bars = rows.stream().flatMap(row -> row.bars().stream()).toList();
    double latestStart =
        bars.stream().mapToDouble(Bar::start).filter(Double::isFinite).max().orElse(0);
    double horizon =
        latestStart + (unit.isTime() ? 2 * unit.day() : 10 * Math.max(Math.abs(latestStart), 1440));
    return new Timeline(
        TimeAxis.around(
            bars.stream()
                .flatMapToDouble(bar -> DoubleStream.of(bar.start(), bar.end()))
                .filter(time -> time <= horizon),
            unit),
        rows);
  }
}
