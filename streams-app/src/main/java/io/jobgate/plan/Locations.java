package io.jobgate.plan;

import io.jobgate.ndd.Location;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A plan's locations, with only what checks need of them. */
public final class Locations {
  private static final byte[] NOWHERE = {};

  private final Map<String, byte[]> geocodes = new HashMap<>();
  private final SimilarIds similar = new SimilarIds(geocodes.keySet());
  private boolean known;

  Plan.Impact set(String id, @Nullable Location location) {
    byte[] geocode = location == null ? null : location.getGeocode().toByteArray();
    byte[] before = geocode == null ? geocodes.remove(id) : geocodes.put(id, geocode);
    if (Arrays.equals(before, geocode)) {
      return Plan.Impact.NONE;
    }
    similar.update(id, geocode != null);
    boolean wasKnown = known;
    known = true;
    return before == null && wasKnown ? Plan.Impact.LOCATION_ADDED : Plan.Impact.LOCATIONS_CHANGED;
  }

  void markKnown() {
    known = true;
  }

  public boolean isKnown() {
    return known;
  }

  public boolean lacks(String id) {
    return known && !geocodes.containsKey(id);
  }

  /** The location's Geocode in binary; empty where it has none. */
  public byte[] geocode(String id) {
    return geocodes.getOrDefault(id, NOWHERE);
  }

  public List<String> similarTo(String id) {
    return similar.to(id);
  }
}
