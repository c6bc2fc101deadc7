package io.jobgate.ledger;

import io.jobgate.stored.Place;
import io.jobgate.v1.Source;
import java.time.Instant;

/** The order of a job's versions. */
public final class Places {
  private Places() {}

  public static Place of(Source source) {
    return Place.newBuilder()
        .setPartition(source.getPartition())
        .setOffset(source.getOffset())
        .setTimestamp(source.getTimestamp())
        .build();
  }

  /** By offset within one partition, and otherwise by timestamp. In a tie neither is older. */
  public static boolean isOlder(Place one, Place other) {
    boolean samePartition = one.getPartition() == other.getPartition() && one.getPartition() >= 0;
    return samePartition
        ? one.getOffset() < other.getOffset()
        : one.getTimestamp() < other.getTimestamp();
  }

  static String describe(Place place) {
    return (place.getPartition() < 0
            ? ""
            : "partition " + place.getPartition() + ", offset " + place.getOffset() + ", ")
        + Instant.ofEpochMilli(place.getTimestamp());
  }
}
