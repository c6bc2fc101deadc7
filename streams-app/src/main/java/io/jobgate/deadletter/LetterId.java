package io.jobgate.deadletter;

import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.Failure;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A letter's partition and offset on the dead-letter topic, written "partition-offset". */
public record LetterId(int partition, long offset) {
  private static final Pattern FORM = Pattern.compile("(\\d{1,4})-(\\d{1,14})");
  private static final int OFFSET_BITS = 48;

  public static LetterId parse(String text) {
    Matcher id = FORM.matcher(text);
    if (!id.matches()) {
      throw Failure.mistake(
          quote(text)
              + " is not a letter's id, which looks like 0-17; `jobgate dlq list` shows them");
    }
    return new LetterId(Integer.parseInt(id.group(1)), Long.parseLong(id.group(2)));
  }

  public static LetterId unpack(long packed) {
    return new LetterId((int) (packed >>> OFFSET_BITS), packed & ((1L << OFFSET_BITS) - 1));
  }

  /** Packs both into one number. The indexes use this for records of any topic. */
  public long pack() {
    return (long) partition << OFFSET_BITS | offset;
  }

  @Override
  public String toString() {
    return partition + "-" + offset;
  }
}
