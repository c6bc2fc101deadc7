package io.jobgate.codec;

/** Parses decimals. Jobs are full of short ones, on which the JDK's general method is slow. */
final class Floats {
  /**
   * With at most this many digits, the number and its power of ten are exact floats, so dividing
   * them rounds correctly.
   */
  private static final int EXACT_DIGITS = 7;

  private Floats() {}

  /** Takes a well-formed decimal, and gives what {@link Float#parseFloat} does. */
  static float parse(String text) {
    boolean negative = text.charAt(0) == '-';
    int digits = 0;
    int whole = 0;
    int divisor = 0;
    for (int i = negative ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.') {
        divisor = 1;
      } else if (c >= '0' && c <= '9' && ++digits <= EXACT_DIGITS) {
        whole = 10 * whole + c - '0';
        divisor *= 10;
      } else {
        return Float.parseFloat(text);
      }
    }
    float value = (float) whole / Math.max(1, divisor);
    return negative ? -value : value;
  }
}
