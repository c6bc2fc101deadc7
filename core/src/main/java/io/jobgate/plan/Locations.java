package io.jobgate.plan;

import static java.util.Objects.requireNonNullElse;

import io.jobgate.ndd.Location;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan's locations, with only what checks need of them. */
public final class Locations {
  private static final byte[] NOWHERE = {};

  private final IdTable geocodes = new IdTable();
  private final SimilarIds similar = new SimilarIds(geocodes::ids);
  private boolean known;

  Plan.Impact set(String id, @Nullable Location location) {
    byte[] geocode = location == null ? null : location.getGeocode().toByteArray();
    byte[] before = geocodes.get(id);
    if (Arrays.equals(before, geocode)) {
      return Plan.Impact.NONE;
    }
    geocodes.set(id, geocode);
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
    return known && !geocodes.contains(id);
  }

  /** The location's Geocode in binary; empty where it has none. */
  public byte[] geocode(String id) {
    return requireNonNullElse(geocodes.get(id), NOWHERE);
  }

  public List<String> similarTo(String id) {
    return similar.to(id);
  }
}
