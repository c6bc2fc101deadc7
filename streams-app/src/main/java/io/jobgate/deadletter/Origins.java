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

  /** Null without a well-formed header. */
  public static @Nullable Place parse(@Nullable String header) {
    Matcher place = header == null ? null : FORM.matcher(header);
    return place == null || !place.matches()
        ? null
        : Place.newBuilder()
            .setPartition(Integer.parseInt(place.group(1)))
            .setOffset(Long.parseLong(place.group(2)))
            .setTimestamp(Long.parseLong(place.group(3)))
            .build();
  }

  /**
   * The place that a header gives the record at {@code source}; null without a well-formed one.
   * Anyone can set the header, so it can only move the record earlier.
   */
  public static @Nullable Place parse(@Nullable String header, Source source) {
    Place claimed = parse(header);
    if (claimed == null) {
      return null;
    }
    Place.Builder place =
        claimed.toBuilder().setTimestamp(Math.min(claimed.getTimestamp(), source.getTimestamp()));
    // An offset of another partition, or of a topic since recreated, cannot be shown to be earlier.
    boolean comparable =
        claimed.getPartition() == source.getPartition()
            && claimed.getOffset() <= source.getOffset();
    return (comparable ? place : place.setPartition(-1).clearOffset()).build();
  }
}
