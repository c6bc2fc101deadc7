package io.jobgate.rules;

import static java.util.Objects.requireNonNull;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import io.jobgate.plan.Fleet;
import io.jobgate.plan.Patterns;
import io.jobgate.plan.Plan;
import io.jobgate.plan.WorkCalendar;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Narrows the fleet to the vehicles that could serve a job: allowed, large enough, and at work.
 * Where a rule is softened and would leave none, it warns and leaves all.
 */
final class FleetRules {
  private FleetRules() {}

  static Fit check(Job job, Demands demands, Plan plan, Findings findings) {
    Fleet fleet = plan.fleet();
    Profile profile = job.getProfile();
    if (fleet == null) {
      return new Fit(Frequencies.visits(profile, plan.calendar(), null), null);
    }
    Fit usual =
        job.hasVehicleRelations() || !demands.named().isEmpty()
            ? null
            : byKindAlone(profile, demands.common(), fleet, plan.calendar());
    return usual != null ? usual : stepByStep(job, demands, fleet, plan, findings);
  }

  /** The usual job names no vehicle, and some can serve it. For any other, this gives null. */
  private static @Nullable Fit byKindAlone(
      Profile profile, Demand demand, Fleet fleet, @Nullable WorkCalendar calendar) {
    var carriers = new BitSet();
    for (Fleet.Alike size : fleet.byCapacities()) {
      if (new Candidate(size.example(), null, demand).carries()) {
        carriers.or(size.groups());
      }
    }
    var able = new BitSet();
    var days = new BitSet();
    for (Fleet.Alike hours : fleet.byHours()) {
      if (hours.groups().intersects(carriers)
          && new Candidate(hours.example(), null, demand).addWorkableDays(days)) {
        able.or(hours.groups());
      }
    }
    able.and(carriers);
    Patterns visits = Frequencies.visits(profile, calendar, days);
    return able.isEmpty() || (visits != null && !visits.isPossible())
        ? null
        : new Fit(visits, fleet.relation(able, Map.of()).orElse(null));
  }

  private static Fit stepByStep(
      Job job, Demands demands, Fleet fleet, Plan plan, Findings findings) {
    Profile profile = job.getProfile();
    Relation relation = Relation.of(job);
    Map<String, Boolean> named = namedVehicles(relation, demands, fleet);
    List<Candidate> allowed = candidates(relation, demands, fleet, named.keySet());
    var wording = new FleetFaults(job, named.keySet(), findings);
    if (allowed.isEmpty()) {
      wording.noneAllowed(fleet);
      return Fit.UNKNOWN;
    }
    List<Candidate> carriers = keep(allowed, Candidate::carries, wording::noneCarries);
    if (findings.hasErrors()) {
      return Fit.UNKNOWN;
    }
    var days = new BitSet();
    List<Candidate> able =
        keep(carriers, candidate -> candidate.addWorkableDays(days), wording::noShiftFits);
    if (findings.hasErrors()) {
      return Fit.UNKNOWN;
    }
    Patterns visits = Frequencies.visits(profile, plan.calendar(), days.isEmpty() ? null : days);
    if (visits != null && !visits.isPossible()) {
      wording.noPatternFits(days, visits);
      visits = Frequencies.visits(profile, plan.calendar(), null);
    }
    var wholeGroups = new BitSet();
    for (Candidate candidate : able) {
      if (candidate.vehicleId() == null) {
        wholeGroups.set(candidate.group().index());
      } else {
        named.put(candidate.vehicleId(), true);
      }
    }
    return new Fit(visits, fleet.relation(wholeGroups, named).orElse(null));
  }

  /** The vehicles of the fleet that the job treats apart from their kind, none yet found able. */
  private static Map<String, Boolean> namedVehicles(
      Relation relation, Demands demands, Fleet fleet) {
    if (relation.listed().isEmpty() && demands.named().isEmpty()) {
      return Map.of();
    }
    Map<String, Boolean> named = new LinkedHashMap<>();
    Stream.concat(relation.listed().stream(), demands.named().keySet().stream())
        .filter(id -> fleet.groupOf(id) != null)
        .forEach(id -> named.put(id, false));
    return named;
  }

  private static List<Candidate> candidates(
      Relation relation, Demands demands, Fleet fleet, Set<String> named) {
    List<Candidate> candidates = new ArrayList<>(fleet.groups().size());
    int[] namedInGroup = new int[fleet.groups().size()];
    for (String id : named) {
      Fleet.Group group = requireNonNull(fleet.groupOf(id));
      namedInGroup[group.index()]++;
      if (relation.allows(id)) {
        candidates.add(new Candidate(group, id, demands.on(id)));
      }
    }
    for (Fleet.Group group : fleet.groups()) {
      if (!relation.inclusive() && namedInGroup[group.index()] < group.vehicleIds().size()) {
        candidates.add(new Candidate(group, null, demands.common()));
      }
    }
    return candidates;
  }

  private static List<Candidate> keep(
      List<Candidate> candidates, Predicate<Candidate> test, Consumer<List<Candidate>> ifNone) {
    List<Candidate> kept = new ArrayList<>(candidates.size());
    for (Candidate candidate : candidates) {
      if (test.test(candidate)) {
        kept.add(candidate);
      }
    }
    if (kept.isEmpty()) {
      ifNone.accept(candidates);
    }
    return kept.isEmpty() ? candidates : kept;
  }
}
