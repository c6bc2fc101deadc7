package io.jobgate.plan;

import io.jobgate.codec.WireBuffer;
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
    var out = new WireBuffer(64);
    if (visitsPerPeriod != 0) {
      out.putVarint(Visits.PER_PERIOD_FIELD_NUMBER, visitsPerPeriod);
    }
    for (BitSet days : patterns) {
      int pattern = out.open(Visits.DAY_PATTERNS_FIELD_NUMBER);
      out.putPacked(DayPattern.DAYS_FIELD_NUMBER, days);
      out.close(pattern);
    }
    return new Patterns(out.toByteArray(), visitsPerPeriod, !patterns.isEmpty());
  }
}
