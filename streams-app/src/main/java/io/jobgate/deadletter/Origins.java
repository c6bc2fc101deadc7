package io.jobgate.deadletter;

import io.jobgate.stored.VersionPosition;
import io.jobgate.v1.Source;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The header that gives a replay its original's position, as "partition:offset:timestamp". */
public final class Origins {
  private static final Pattern FORM = Pattern.compile("(-1|\\d{1,9}):(\\d{1,18}):(\\d{1,18})");

  private Origins() {}

  public static String format(VersionPosition position) {
    return position.getPartition() + ":" + position.getOffset() + ":" + position.getTimestamp();
  }

  /** Null without a well-formed header. */
  public static @Nullable VersionPosition parse(@Nullable String header) {
    Matcher position = header == null ? null : FORM.matcher(header);
    return position == null || !position.matches()
        ? null
        : VersionPosition.newBuilder()
            .setPartition(Integer.parseInt(position.group(1)))
            .setOffset(Long.parseLong(position.group(2)))
            .setTimestamp(Long.parseLong(position.group(3)))
            .build();
  }

  /**
   * The position that a header gives the record at {@code source}; null without a well-formed one.
   * Anyone can set the header, so it is never allowed to make the record newer than it is.
   */
  public static @Nullable VersionPosition parse(@Nullable String header, Source source) {
    VersionPosition claimed = parse(header);
    if (claimed == null) {
      return null;
    }
    VersionPosition.Builder position =
        claimed.toBuilder().setTimestamp(Math.min(claimed.getTimestamp(), source.getTimestamp()));
    // An offset of another partition, or of a topic since recreated, cannot be shown to be earlier.
    boolean comparable =
        claimed.getPartition() == source.getPartition()
            && claimed.getOffset() <= source.getOffset();
    return (comparable ? position : position.setPartition(-1).clearOffset()).build();
  }
}
