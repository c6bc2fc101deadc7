package io.jobgate.plan;

import io.jobgate.ndd.Geocode;

/** Distances over the surface of the globe. */
public final class GreatCircle {
  private static final double EARTH_RADIUS_KM = 6371.0088;

  private GreatCircle() {}

  public static double kilometres(Geocode from, Geocode to) {
    double fromLatitude = Math.toRadians(from.getLatitude());
    double toLatitude = Math.toRadians(to.getLatitude());
    double north = Math.sin((toLatitude - fromLatitude) / 2);
    double east = Math.sin(Math.toRadians((double) to.getLongitude() - from.getLongitude()) / 2);
    double haversine = north * north + Math.cos(fromLatitude) * Math.cos(toLatitude) * east * east;
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
  }
}
