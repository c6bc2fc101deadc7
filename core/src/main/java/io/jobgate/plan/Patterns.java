package io.jobgate.plan;

import io.jobgate.v1.DayPattern;
import io.jobgate.v1.Visits;
import java.util.BitSet;
import java.util.List;

/**
 * A job's {@link Visits}, encoded once, since many jobs' outputs share them.
 *
 * @param isPossible whether any pattern is left, listed or not
 */
public record Patterns(byte[] encoded, int visitsPerPeriod, boolean isPossible) {
  static Patterns of(Visits visits) {
    return new Patterns(
        visits.toByteArray(),
        visits.getPerPeriod(),
        visits.getDayPatternsCount() > 0 || visits.getDayPatternsOmitted());
  }

  /** One pattern for each set of days. */
  public static Patterns of(int visitsPerPeriod, List<BitSet> patterns) {
    Visits.Builder visits = Visits.newBuilder().setPerPeriod(visitsPerPeriod);
    for (BitSet days : patterns) {
      DayPattern.Builder pattern = DayPattern.newBuilder();
      days.stream().forEach(pattern::addDays);
      visits.addDayPatterns(pattern);
    }
    return of(visits.build());
  }
}
