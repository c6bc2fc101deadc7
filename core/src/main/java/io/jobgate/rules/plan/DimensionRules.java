package io.jobgate.rules.plan;

import static io.jobgate.finding.MessageText.number;
import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Window;
import io.jobgate.plan.Dimensions;
import io.jobgate.plan.Unit;
import io.jobgate.rules.fleet.Demand;
import io.jobgate.rules.fleet.Demands;
import io.jobgate.rules.fleet.Rounding;
import io.jobgate.rules.job.JobRules;
import io.jobgate.rules.job.Relation;
import io.jobgate.rules.job.TaskRole;
import io.jobgate.rules.job.TaskRules;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Plan rules that depend on what each dimension is: time, a load, and its allowed lateness. */
final class DimensionRules {
  /** Above this value, a float cannot represent every whole number. */
  private static final float LOSES_WHOLE_UNITS = 1 << 24;

  private static final double BALANCE = 1e-6;

  private static final Pattern NOT_A_LETTER_OR_DIGIT = Pattern.compile("[^\\p{L}\\p{N}]");

  private DimensionRules() {}

  static void check(Job job, Demands demands, Dimensions dimensions, Findings findings) {
    for (TaskRole role : TaskRole.of(job)) {
      List<Job.Task.Attribute> attributes = role.task(job).getAttributesList();
      for (int i = 0; i < attributes.size(); i++) {
        checkAttribute(attributes.get(i), role, i, dimensions, findings);
      }
    }
    if (job.hasPickupTask() && job.hasDropoffTask()) {
      checkOrder(job, demands, dimensions.timeUnit(), findings);
      checkBalance(demands.common(), findings);
    }
  }

  private static void checkAttribute(
      Job.Task.Attribute attribute,
      TaskRole role,
      int index,
      Dimensions dimensions,
      Findings findings) {
    String id = attribute.getDimensionId();
    boolean isTime = dimensions.isTime(id);
    if (isTime && !id.equals(JobRules.TIME)) {
      TaskRules.checkServiceTime(attribute, role, index, findings);
    }
    if (!dimensions.isKnown() && !isTime && looksLikeTime(id)) {
      findings.add(
          Rule.DIMENSION_LOOKS_LIKE_TIME,
          role.attributePath(index) + ".dimensionId",
          quote(id) + " is not \"time\", so it counts as a load, and its windows are dropped");
    }
    for (int i = 0; i < attribute.getWindowsCount(); i++) {
      Window window = attribute.getWindows(i);
      if (isTime && window.getStart() < 0) {
        findings.add(
            Rule.WINDOW_NEGATIVE,
            role.windowPath(index, i) + ".start",
            "window starts at " + number(window.getStart()) + ", before the day does");
      } else if (isTime && window.getStart() >= LOSES_WHOLE_UNITS) {
        findings.add(
            Rule.WINDOW_LOOKS_LIKE_TIMESTAMP,
            role.windowPath(index, i) + ".start",
            "window starts at " + number(window.getStart()) + ", which looks like a timestamp");
      }
      if (window.getTardyCostCoef() > 0
          && dimensions.lateness(id, window) == 0
          && (window.getTardyMax() == 0 || dimensions.ids().contains(id))) {
        findings.add(
            Rule.LATENESS_COST_UNUSED,
            role.windowPath(index, i) + ".tardyCostCoef",
            "lateness costs " + number(window.getTardyCostCoef()) + ", but none is allowed");
      }
    }
  }

  private static boolean looksLikeTime(String id) {
    // Most ids are ruled out by their first letter, which spares normalising them.
    char first = id.charAt(0);
    boolean isOtherLetter =
        first < 128 && Character.isLetter(first) && first != 't' && first != 'T';
    return !isOtherLetter
        && NOT_A_LETTER_OR_DIGIT
            .matcher(Normalizer.normalize(id, Normalizer.Form.NFKC))
            .replaceAll("")
            .equalsIgnoreCase(JobRules.TIME);
  }

  private static void checkOrder(Job job, Demands demands, Unit unit, Findings findings) {
    if (demands.named().isEmpty() && !closesFirst(demands.common())) {
      return;
    }
    Relation relation = Relation.of(job);
    List<Demand> allowed =
        relation.inclusive()
            ? relation.listed().stream().map(demands::on).toList()
            : Stream.concat(
                    Stream.of(demands.common()),
                    demands.named().keySet().stream().filter(relation::allows).map(demands::on))
                .toList();
    if (!allowed.isEmpty() && allowed.stream().allMatch(DimensionRules::closesFirst)) {
      List<Demand.Stop> stops = allowed.get(0).stops();
      findings.add(
          Rule.DROPOFF_BEFORE_PICKUP,
          TaskRole.DROPOFF.path(),
          "the dropoff's last window closes at "
              + unit.format(stops.get(1).windows().lastClosing())
              + ", before the pickup's first opens at "
              + unit.format(stops.get(0).windows().firstOpening()));
    }
  }

  private static boolean closesFirst(Demand demand) {
    return !Rounding.isWithin(
        demand.stops().get(0).windows().firstOpening(),
        demand.stops().get(1).windows().lastClosing());
  }

  private static void checkBalance(Demand demand, Findings findings) {
    for (Map.Entry<String, Demand.Cargo> load : demand.common().entrySet()) {
      Demand.Cargo cargo = load.getValue();
      if (Math.abs(cargo.net()) > BALANCE * cargo.peak()) {
        findings.add(
            Rule.LOAD_UNBALANCED,
            TaskRole.DROPOFF.path(),
            quote(load.getKey())
                + " is "
                + number(cargo.pickup())
                + " at the pickup and "
                + number(cargo.dropoff())
                + " at the dropoff, which leaves "
                + number(cargo.net()));
        return;
      }
    }
  }
}
