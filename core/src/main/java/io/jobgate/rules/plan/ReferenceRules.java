package io.jobgate.rules.plan;

import static io.jobgate.finding.MessageText.number;
import static io.jobgate.finding.MessageText.plural;
import static io.jobgate.finding.MessageText.quote;

import com.google.protobuf.Message;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.DimensionConfiguration;
import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.Location;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.TransitGenerator;
import io.jobgate.ndd.TransitSet;
import io.jobgate.ndd.Vehicle;
import io.jobgate.ndd.VehicleClass;
import io.jobgate.ndd.Window;
import io.jobgate.plan.MatrixManifest;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.plan.TransitMatrix;
import io.jobgate.rules.job.IdRules;
import io.jobgate.rules.job.WindowRules;
import java.util.List;
import java.util.stream.IntStream;

/** Rules on one entry of reference data. What it refers to may arrive later, and is not checked. */
public final class ReferenceRules {
  private final String prefix;
  private final Findings findings;

  private ReferenceRules(String prefix, Findings findings) {
    this.prefix = prefix;
    this.findings = findings;
  }

  /** {@code prefix} starts every path: empty for a record, or "locations[3]." within a Model. */
  public static void check(ReferenceKey key, Message entry, String prefix, Findings findings) {
    var rules = new ReferenceRules(prefix, findings);
    if (key.kind() != ReferenceKind.DIMENSIONS
        && entry.hasField(entry.getDescriptorForType().findFieldByName("id"))) {
      rules.checkId(key, key.kind().idOf(entry));
    }
    if (entry instanceof DimensionConfiguration dimensions) {
      rules.checkCalendar(dimensions);
    } else if (entry instanceof Location location) {
      rules.checkLocation(location);
    } else if (entry instanceof Vehicle vehicle) {
      rules.checkVehicle(vehicle);
    } else if (entry instanceof VehicleClass vehicleClass) {
      rules.checkClass(vehicleClass);
    } else if (entry instanceof TransitGenerator generator) {
      rules.checkGenerator(generator);
    }
  }

  /**
   * Reports the first negative pair, and counts the others, of which a matrix may have millions.
   */
  public static void checkPairs(TransitSet set, String prefix, Findings findings) {
    int[] negative =
        IntStream.range(0, set.getTransitsCount())
            .filter(i -> set.getTransits(i).getValue() < 0)
            .toArray();
    if (negative.length > 0) {
      TransitSet.TransitValue pair = set.getTransits(negative[0]);
      new ReferenceRules(prefix, findings)
          .invalid(
              "transits[" + negative[0] + "].value",
              "travel from "
                  + quote(pair.getFromId())
                  + " to "
                  + quote(pair.getToId())
                  + " is "
                  + number(pair.getValue())
                  + ", below zero"
                  + (negative.length == 1
                      ? ""
                      : ", like " + plural(negative.length - 1L, "more pair")),
              "use zero or more; leave a pair out where there is no road");
    }
  }

  /** Checks every entry. */
  public static void check(Model model, Findings findings) {
    for (ReferenceKind kind : ReferenceKind.values()) {
      List<Message> entries = kind.entriesOf(model);
      for (int i = 0; i < entries.size(); i++) {
        check(
            ReferenceKey.of(kind, entries.get(i)), entries.get(i), pathIn(kind, i) + ".", findings);
      }
    }
  }

  /** Where a Model has the kind's entry of this index. */
  public static String pathIn(ReferenceKind kind, int index) {
    return kind.field().getName() + (kind.field().isRepeated() ? "[" + index + "]" : "");
  }

  private void checkId(ReferenceKey key, String id) {
    if (!IdRules.isUsable(id)) {
      invalid(
          "id",
          "id " + quote(id) + " is blank or longer than " + plural(Limits.ID_BYTES, "byte"),
          "give it an id that a job can name");
    } else if (!id.equals(key.id())) {
      invalid(
          "id",
          "the key is " + quote(key.toString()) + ", but the id is " + quote(id),
          "send it under the key " + quote(new ReferenceKey(key.kind(), id).toString()));
    }
  }

  private void checkCalendar(DimensionConfiguration dimensions) {
    int week = dimensions.getWeekLength();
    int period = dimensions.getPeriodLength();
    if (!dimensions.hasWeekLength() || !dimensions.hasPeriodLength()) {
      return;
    }
    if (period > Limits.DAYS) {
      findings.add(
          Rule.TOO_LARGE,
          prefix + "periodLength",
          "the period has " + MessageText.pastLimit(period, "day", Limits.DAYS),
          "plan a shorter period");
    } else if (week <= 0 || period <= 0 || period % week != 0) {
      invalid(
          "weekLength",
          "a period of " + plural(period, "day") + " is not a whole number of weeks of " + week,
          "make both positive, and periodLength a multiple of weekLength");
    }
  }

  private void checkLocation(Location location) {
    Geocode geocode = location.getGeocode();
    if (Math.abs(geocode.getLatitude()) > 90 || Math.abs(geocode.getLongitude()) > 180) {
      invalid(
          "geocode",
          "latitude "
              + number(geocode.getLatitude())
              + " and longitude "
              + number(geocode.getLongitude())
              + " are off the globe",
          "give degrees, latitude within 90 and longitude within 180; the two may be swapped");
    }
    for (int i = 0; i < location.getAttributesCount(); i++) {
      Location.Attribute attribute = location.getAttributes(i);
      checkWindows(
          attribute.getArrivalWindowsList(),
          attribute.getDimensionId(),
          "attributes[" + i + "].arrivalWindows");
      checkWindows(
          attribute.getDepartureWindowsList(),
          attribute.getDimensionId(),
          "attributes[" + i + "].departureWindows");
    }
  }

  private void checkVehicle(Vehicle vehicle) {
    for (int i = 0; i < vehicle.getCapacitiesCount(); i++) {
      float capacity = vehicle.getCapacities(i).getCapacity();
      if (capacity < 0) {
        invalid(
            "capacities[" + i + "].capacity",
            "capacity is " + number(capacity) + ", below zero",
            "use zero or more; leave the entry out for no bound");
      }
    }
    for (int i = 0; i < vehicle.getShiftCount(); i++) {
      checkShiftTask(vehicle.getShift(i).getShiftStart(), "shift[" + i + "].shiftStart");
      checkShiftTask(vehicle.getShift(i).getShiftEnd(), "shift[" + i + "].shiftEnd");
    }
  }

  private void checkGenerator(TransitGenerator generator) {
    checkPairs(generator.getTransitSet(), prefix + "transitSet.", findings);
    if (generator.getRequestId().startsWith(MatrixManifest.PREFIX)
        && MatrixManifest.of(generator).isEmpty()) {
      invalid(
          "requestId",
          "requestId "
              + quote(generator.getRequestId())
              + " does not complete a matrix that was sent in parts",
          "write " + MatrixManifest.PREFIX + "VERSION:NUMBER_OF_PARTS, and leave transitSet out");
    }
  }

  /** The fault of a matrix that can travel neither in one record nor in parts. */
  public static void reportTooManyLocations(String generatorId, String path, Findings findings) {
    findings.add(
        Rule.TOO_LARGE,
        path,
        "the transit set of "
            + quote(generatorId)
            + " names more than "
            + plural(TransitMatrix.MOST_LOCATIONS, "location")
            + ", and has more than the "
            + plural(Limits.VALUE_BYTES, "byte")
            + " of one record",
        "split the plan, or leave the matrix with the solver and name it by requestId");
  }

  private void checkClass(VehicleClass vehicleClass) {
    for (int i = 0; i < vehicleClass.getAttributesCount(); i++) {
      float coef = vehicleClass.getAttributes(i).getTransitCoef();
      if (coef < 0) {
        invalid(
            "attributes[" + i + "].transitCoef",
            "transitCoef is " + number(coef) + ", below zero",
            "use zero or more; leave it out for 1");
      }
    }
  }

  private void checkShiftTask(Vehicle.Task task, String path) {
    for (int i = 0; i < task.getAttributesCount(); i++) {
      checkWindows(
          task.getAttributes(i).getWindowsList(),
          task.getAttributes(i).getDimensionId(),
          path + ".attributes[" + i + "].windows");
    }
  }

  private void checkWindows(List<Window> windows, String dimensionId, String path) {
    for (int i = 0; i < windows.size(); i++) {
      int index = i;
      var asInAJob = new Findings(Policy.DEFAULT);
      WindowRules.checkOne(windows.get(i), dimensionId, () -> path + "[" + index + "]", asInAJob);
      asInAJob
          .report()
          .findings()
          .forEach(finding -> invalid(finding.getPath(), finding.getMessage(), finding.getFix()));
    }
  }

  private void invalid(String path, String message, String fix) {
    findings.add(Rule.REFERENCE_INVALID, prefix + path, message, fix);
  }
}
