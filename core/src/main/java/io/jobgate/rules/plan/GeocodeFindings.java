package io.jobgate.rules.plan;

import static io.jobgate.finding.MessageText.number;
import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Rule;
import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.Location;
import io.jobgate.ndd.VehicleClass;
import io.jobgate.plan.GreatCircle;
import io.jobgate.plan.Layers;
import io.jobgate.plan.ReferenceData;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.plan.Travel;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Finds geocodes that are missing, or that a geocoder probably got wrong. */
final class GeocodeFindings {
  private static final int FEWEST_COMPARED = 5;
  private static final double FAR_KILOMETRES = 500;
  private static final double FAR_FACTOR = 10;

  private GeocodeFindings() {}

  static void check(ReferenceData data, PlanFindings findings) {
    List<Location> locations = data.all(ReferenceKind.LOCATION, Location.class);
    Travel travel = data.travel();
    Optional<VehicleClass> byRoad =
        data.classesInUse().stream()
            .filter(
                each ->
                    Layers.of(each, dimension -> true).generatorIds().stream()
                        .anyMatch(travel::isRoadNetwork))
            .findFirst();
    for (Location location : locations) {
      if (!location.hasGeocode() && byRoad.isPresent()) {
        findings.add(
            keyOf(location),
            Rule.GEOCODE_MISSING,
            "geocode",
            "location "
                + quote(location.getId())
                + " has no geocode, and class "
                + quote(byRoad.get().getId())
                + " travels by the road network",
            Rule.GEOCODE_MISSING.fix());
      } else if (location.hasGeocode() && isZero(location.getGeocode())) {
        findings.add(
            keyOf(location),
            Rule.GEOCODE_SUSPECT,
            "geocode",
            "location "
                + quote(location.getId())
                + " is at (0, 0), which geocoders give when they fail",
            Rule.GEOCODE_SUSPECT.fix());
      }
    }
    // Failed geocodes are left out, or enough of them would become the median.
    List<Location> placed =
        locations.stream().filter(location -> !isZero(location.getGeocode())).toList();
    if (locations.stream().filter(Location::hasGeocode).count() >= FEWEST_COMPARED
        && !placed.isEmpty()) {
      checkOutliers(placed, findings);
    }
  }

  private static void checkOutliers(List<Location> placed, PlanFindings findings) {
    Geocode centre = medianPoint(placed.stream().map(Location::getGeocode).toList());
    double usual =
        median(
            placed.stream()
                .mapToDouble(location -> GreatCircle.kilometres(centre, location.getGeocode())));
    double farthest = Math.max(FAR_KILOMETRES, FAR_FACTOR * usual);
    for (Location location : placed) {
      Geocode geocode = location.getGeocode();
      double distance = GreatCircle.kilometres(centre, geocode);
      if (distance > farthest) {
        boolean isSwapped =
            Math.abs(geocode.getLongitude()) <= 90
                && GreatCircle.kilometres(
                        centre,
                        point(
                            /* latitude= */ geocode.getLongitude(),
                            /* longitude= */ geocode.getLatitude()))
                    <= farthest;
        findings.add(
            keyOf(location),
            Rule.GEOCODE_SUSPECT,
            "geocode",
            String.format(
                Locale.ROOT,
                "location %s, at latitude %s and longitude %s, is %,.0f km from the middle of the plan, and half of the locations are within %,.0f km",
                quote(location.getId()),
                number(geocode.getLatitude()),
                number(geocode.getLongitude()),
                distance,
                Math.ceil(usual)),
            isSwapped
                ? "swap the latitude and the longitude, which puts it among the others"
                : Rule.GEOCODE_SUSPECT.fix());
      }
    }
  }

  private static Geocode medianPoint(List<Geocode> geocodes) {
    // Longitudes are counted from one of the plan's own, since a plan may span the 180th meridian.
    double origin =
        geocodes.stream()
            .mapToDouble(Geocode::getLongitude)
            .sorted()
            .toArray()[geocodes.size() / 2];
    return point(
        median(geocodes.stream().mapToDouble(Geocode::getLatitude)),
        origin
            + median(
                geocodes.stream()
                    .mapToDouble(each -> Math.IEEEremainder(each.getLongitude() - origin, 360))));
  }

  private static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static Geocode point(double latitude, double longitude) {
    return Geocode.newBuilder()
        .setLatitude((float) latitude)
        .setLongitude((float) longitude)
        .build();
  }

  private static boolean isZero(Geocode geocode) {
    return geocode.getLatitude() == 0 && geocode.getLongitude() == 0;
  }

  private static ReferenceKey keyOf(Location location) {
    return ReferenceKey.of(ReferenceKind.LOCATION, location);
  }
}
