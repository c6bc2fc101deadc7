package io.jobgate.rules.fleet;

import static io.jobgate.finding.MessageText.plural;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Profile;
import io.jobgate.plan.Patterns;
import io.jobgate.plan.WorkCalendar;
import io.jobgate.rules.job.Cycle;
import io.jobgate.rules.job.ProfileRules;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A job's profile against the calendar: the rules, and the visits that follow. */
public final class Frequencies {
  static final String PATH = "profile.frequencyType";

  private Frequencies() {}

  public static void check(Profile profile, @Nullable WorkCalendar calendar, Findings findings) {
    if (calendar == null) {
      return;
    }
    if (isCustom(profile)) {
      int length = profile.getAllowableCycles(0).getVisitProfileCount();
      if (length != calendar.periodLength()) {
        findings.add(
            Rule.CYCLE_LENGTH_NOT_PERIOD,
            ProfileRules.CYCLES,
            "cycles have "
                + plural(length, "day")
                + ", but the plan's period has "
                + calendar.periodLength());
      }
      return;
    }
    WorkCalendar.Rhythm rhythm = WorkCalendar.Rhythm.of(profile.getFrequencyType());
    if (rhythm.visits() > calendar.weekLength()) {
      findings.add(
          Rule.FREQUENCY_EXCEEDS_WEEK,
          PATH,
          profile.getFrequencyType()
              + " needs "
              + rhythm.visits()
              + " days a week, but the plan's week has "
              + calendar.weekLength());
    } else if (!calendar.fits(rhythm)) {
      findings.add(
          Rule.FREQUENCY_DOES_NOT_FIT_PERIOD,
          PATH,
          profile.getFrequencyType()
              + " repeats every "
              + rhythm.weeks()
              + " weeks, but the plan's period has "
              + plural(calendar.weeks(), "week"));
    }
  }

  /**
   * The visits within the given days or, without those, on any; null where they cannot be derived.
   */
  static @Nullable Patterns visits(
      Profile profile, @Nullable WorkCalendar calendar, @Nullable BitSet days) {
    if (isCustom(profile)) {
      return customVisits(profile, calendar == null ? null : days);
    }
    WorkCalendar.Rhythm rhythm = WorkCalendar.Rhythm.of(profile.getFrequencyType());
    return calendar == null || !calendar.fits(rhythm)
        ? null
        : calendar.visits(rhythm, days == null ? calendar.allDays() : days);
  }

  static boolean isCustom(Profile profile) {
    return profile.getFrequencyType() == Profile.eFrequency.CUSTOM;
  }

  private static Patterns customVisits(Profile profile, @Nullable BitSet days) {
    int visits = 0;
    List<BitSet> patterns = new ArrayList<>();
    Set<Cycle> seen = new HashSet<>();
    for (Profile.customCycle written : profile.getAllowableCyclesList()) {
      Cycle cycle = Cycle.of(written);
      visits = cycle.visits();
      if ((days == null || cycle.isWithin(days)) && seen.add(cycle)) {
        patterns.add(cycle.days());
      }
    }
    return Patterns.of(visits, patterns);
  }
}
