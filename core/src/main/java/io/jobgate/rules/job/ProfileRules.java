package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.plural;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Profile;
import java.util.HashSet;
import java.util.Set;

/** Job rules on the visit profile. */
public final class ProfileRules {
  public static final String CYCLES = "profile.allowableCycles";

  private ProfileRules() {}

  static void check(Profile profile, Findings findings) {
    if (!isWithinLimits(profile, findings) || !profile.hasFrequencyType()) {
      return;
    }
    int cycles = profile.getAllowableCyclesCount();
    if (profile.getFrequencyType() != Profile.eFrequency.CUSTOM) {
      if (cycles > 0 || profile.getNumVisits() != 0) {
        String ignored =
            cycles > 0 ? plural(cycles, "cycle") : "numVisits " + profile.getNumVisits();
        findings.add(
            Rule.PROFILE_FIELDS_IGNORED,
            "profile",
            "the frequency is "
                + profile.getFrequencyType()
                + ", so a solver ignores its "
                + ignored);
      }
    } else if (cycles > 0) {
      checkCycles(profile, findings);
    } else if (!findings.isDamaged(CYCLES)) {
      findings.add(
          Rule.CUSTOM_WITHOUT_CYCLES, CYCLES, "the frequency is CUSTOM, but no cycle is listed");
    }
  }

  private static boolean isWithinLimits(Profile profile, Findings findings) {
    int cycles = profile.getAllowableCyclesCount();
    if (cycles > Limits.CYCLES) {
      findings.add(
          Rule.TOO_LARGE,
          CYCLES,
          "profile has " + MessageText.pastLimit(cycles, "cycle", Limits.CYCLES));
      return false;
    }
    boolean within = true;
    for (int i = 0; i < cycles; i++) {
      int days = profile.getAllowableCycles(i).getVisitProfileCount();
      if (days > Limits.DAYS) {
        findings.add(
            Rule.TOO_LARGE,
            path(i) + ".visitProfile",
            "cycle has " + MessageText.pastLimit(days, "day", Limits.DAYS),
            "plan a shorter period");
        within = false;
      }
    }
    return within;
  }

  private static void checkCycles(Profile profile, Findings findings) {
    Set<Cycle> seen = new HashSet<>();
    Cycle first = null;
    for (int i = 0; i < profile.getAllowableCyclesCount(); i++) {
      if (findings.anyUnread() && findings.isDamaged(path(i))) {
        continue;
      }
      Cycle cycle = Cycle.of(profile.getAllowableCycles(i));
      if (cycle.visits() == 0) {
        findings.add(
            Rule.CYCLE_WITHOUT_VISITS,
            path(i),
            "cycle of " + plural(cycle.length(), "day") + " has no visit");
        continue;
      }
      first = requireNonNullElse(first, cycle);
      // Writers that emit every default send 0 for "not given".
      boolean counted = profile.getNumVisits() != 0;
      int expected = counted ? profile.getNumVisits() : first.visits();
      if (cycle.visits() != expected) {
        findings.add(
            Rule.CYCLE_VISITS_MISMATCH,
            path(i),
            "cycle has "
                + plural(cycle.visits(), "visit")
                + (counted ? ", but numVisits is " : ", but the first has ")
                + expected);
      }
      if (cycle.length() != first.length()) {
        findings.add(
            Rule.CYCLE_LENGTHS_DIFFER,
            path(i),
            "cycle has " + plural(cycle.length(), "day") + ", but the first has " + first.length());
      }
      if (!seen.add(cycle)) {
        findings.add(
            Rule.DUPLICATE_ENTRY,
            path(i),
            "the cycle with days "
                + MessageText.shorten(cycle.days().toString(), 60)
                + " is already in the list");
      }
    }
  }

  private static String path(int cycle) {
    return CYCLES + "[" + cycle + "]";
  }
}
