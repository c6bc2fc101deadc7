package io.jobgate.deadletter;

import io.jobgate.stored.Place;
import io.jobgate.v1.Source;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The header by which a replay keeps its original's place: "partition:offset:timestamp". */
public final class Origins {
  private static final Pattern FORM = Pattern.compile("(-1|\\d{1,9}):(\\d{1,18}):(\\d{1,18})");

  private Origins() {}

  public static String format(Place place) {
    return place.getPartition() + ":" + place.getOffset() + ":" + place.getTimestamp();
  }

  /**
   * The place that a header gives the record at {@code source}; null without a well-formed one.
   * Anyone can set the header, so it can only move the record earlier.
   */
  public static @Nullable Place parse(@Nullable String header, Source source) {
    Matcher origin = header == null ? null : FORM.matcher(header);
    if (origin == null || !origin.matches()) {
      return null;
    }
    Place.Builder place =
        Place.newBuilder()
            .setTimestamp(Math.min(Long.parseLong(origin.group(3)), source.getTimestamp()));
    // An offset of another partition, or of a topic since recreated, cannot be shown to be earlier.
    long offset = Long.parseLong(origin.group(2));
    boolean comparable =
        Integer.parseInt(origin.group(1)) == source.getPartition() && offset <= source.getOffset();
    return comparable
        ? place.setPartition(source.getPartition()).setOffset(offset).build()
        : place.setPartition(-1).build();
  }
}
