package io.jobgate.ledger;

import io.jobgate.stored.VersionPosition;
import io.jobgate.v1.Source;
import java.time.Instant;

/** The order of a job's versions. */
public final class VersionOrder {
  private VersionOrder() {}

  public static VersionPosition of(Source source) {
    return VersionPosition.newBuilder()
        .setPartition(source.getPartition())
        .setOffset(source.getOffset())
        .setTimestamp(source.getTimestamp())
        .build();
  }

  /** By offset within one partition, and otherwise by timestamp. In a tie neither is older. */
  public static boolean isOlder(VersionPosition one, VersionPosition other) {
    boolean samePartition = one.getPartition() == other.getPartition() && one.getPartition() >= 0;
    return samePartition
        ? one.getOffset() < other.getOffset()
        : one.getTimestamp() < other.getTimestamp();
  }

  static String describe(VersionPosition position) {
    return (position.getPartition() < 0
            ? ""
            : "partition " + position.getPartition() + ", offset " + position.getOffset() + ", ")
        + Instant.ofEpochMilli(position.getTimestamp());
  }
}
