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
  private final Map<String, Geocode> geocodes = new HashMap<>();
  private final SimilarIds similar = new SimilarIds(geocodes::keySet);
  private boolean known;

  Plan.Impact set(String id, @Nullable Location location) {
    Geocode geocode = location == null ? null : location.getGeocode();
    Geocode before = geocodes.get(id);
    if (Objects.equals(before, geocode)) {
      return Plan.Impact.NONE;
    }
    geocodes.compute(id, (key, old) -> geocode);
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

  /** The location's geocode, or the default instance if it has none. */
  public Geocode geocode(String id) {
    return geocodes.getOrDefault(id, Geocode.getDefaultInstance());
  }

  public List<String> similarTo(String id) {
    return similar.to(id);
  }
}
