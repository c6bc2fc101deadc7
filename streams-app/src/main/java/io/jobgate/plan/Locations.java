package io.jobgate.plan;

import io.jobgate.ndd.Geocode;
import io.jobgate.ndd.Location;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A plan's locations, with only what checks need of them. */
public final class Locations {
  private static final Geocode NOWHERE = Geocode.getDefaultInstance();

  private final Map<String, Geocode> geocodes = new HashMap<>();
  private final SimilarIds similar = new SimilarIds(geocodes.keySet());
  private boolean known;

  Plan.Impact set(String id, @Nullable Location location) {
    Geocode geocode =
        location == null ? null : location.hasGeocode() ? location.getGeocode() : NOWHERE;
    Geocode before = geocode == null ? geocodes.remove(id) : geocodes.put(id, geocode);
    if (Objects.equals(before, geocode)) {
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

  public @Nullable Geocode geocode(String id) {
    Geocode geocode = geocodes.get(id);
    return geocode == null || !geocode.hasLatitude() ? null : geocode;
  }

  public List<String> similarTo(String id) {
    return similar.to(id);
  }
}
