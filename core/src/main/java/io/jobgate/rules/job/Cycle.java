package io.jobgate.rules.job;

import io.jobgate.ndd.Profile;
import java.util.BitSet;

/** A custom cycle as the set of its visiting days. */
public record Cycle(int length, BitSet days) {
  public static Cycle of(Profile.customCycle cycle) {
    var days = new BitSet();
    for (int day = 0; day < cycle.getVisitProfileCount(); day++) {
      if (cycle.getVisitProfile(day)) {
        days.set(day);
      }
    }
    return new Cycle(cycle.getVisitProfileCount(), days);
  }

  public int visits() {
    return days.cardinality();
  }

  public boolean isWithin(BitSet allowed) {
    int day = days.nextSetBit(0);
    while (day >= 0 && allowed.get(day)) {
      day = days.nextSetBit(day + 1);
    }
    return day < 0;
  }
}
