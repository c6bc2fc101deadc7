package io.jobgate.finding;

import java.util.Locale;

/**
 * Formats users' values for messages, so that they are short and cannot disturb a terminal or a
 * log.
 */
public final class MessageText {
  private static final int LONGEST_QUOTE = 80;

  private MessageText() {}

  public static String quote(String text) {
    return '"' + printable(shorten(text, LONGEST_QUOTE)) + '"';
  }

  public static String shorten(String text, int most) {
    if (text.length() <= most) {
      return text;
    }
    return text.substring(0, Character.isHighSurrogate(text.charAt(most - 1)) ? most - 1 : most)
        + "...";
  }

  /** Escapes characters that are invisible, move the cursor, break the line or reorder the text. */
  public static String printable(String text) {
    int plain = 0;
    while (plain < text.length() && text.charAt(plain) >= ' ' && text.charAt(plain) <= '~') {
      plain++;
    }
    if (plain == text.length()) {
      return text;
    }
    var out = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            point -> {
              switch (point) {
                case '\n' -> out.append("\\n");
                case '\r' -> out.append("\\r");
                case '\t' -> out.append("\\t");
                default ->
                    out.append(
                        isHidden(point)
                            ? String.format(Locale.ROOT, "\\u%04x", point)
                            : Character.toString(point));
              }
            });
    return out.toString();
  }

  private static boolean isHidden(int point) {
    return switch (Character.getType(point)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.SURROGATE,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR ->
          true;
      case Character.SPACE_SEPARATOR -> point != ' ';
      default -> false;
    };
  }

  /** A float as a person would type it: 60, not 60.0. */
  public static String number(double value) {
    float rounded = (float) value;
    if (Math.abs(rounded) < 1e15 && rounded == Math.rint(rounded)) {
      return Long.toString((long) rounded);
    }
    return Float.toString(rounded);
  }

  /** "1 job", "1,200 jobs". */
  public static String plural(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** "1,001 windows, past the limit of 1,000". */
  public static String pastLimit(long count, String noun, long limit) {
    return String.format(Locale.ROOT, "%s, past the limit of %,d", plural(count, noun), limit);
  }
}
