package io.jobgate.codec;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Spreads one line of JSON over many, so that a fault can be marked. Unlike a parser and printer,
 * it keeps every token as written, faults included.
 */
final class JsonIndenter {
  private static final int SMALL = 40;

  private JsonIndenter() {}

  /** Takes well-formed JSON. With comments, it is left alone. */
  static String indent(String json) {
    var out = new StringBuilder();
    Deque<Boolean> spread = new ArrayDeque<>();
    for (int i = 0; i < json.length(); i++) {
      char c = json.charAt(i);
      switch (c) {
        case '/', '#' -> {
          return json;
        }
        case ' ', '\t', '\r' -> {}
        case ':' -> out.append(": ");
        case '"' -> {
          int start = i++;
          while (json.charAt(i) != '"') {
            i += json.charAt(i) == '\\' ? 2 : 1;
          }
          out.append(json, start, i + 1);
        }
        case '{', '[' -> {
          spread.push(c == '{' ? !isSmallLeaf(json, i) : firstAfter(json, i) == '{');
          out.append(c).append(spread.element() ? newLine(spread.size()) : "");
        }
        case '}', ']' -> out.append(spread.pop() ? newLine(spread.size()) : "").append(c);
        case ',' -> out.append(c).append(spread.element() ? newLine(spread.size()) : " ");
        default -> out.append(c);
      }
    }
    return out.toString();
  }

  /**
   * Whether this is a small object, such as a window, that reads best on one line. A brace within a
   * string can make the answer wrong, which only affects the layout.
   */
  private static boolean isSmallLeaf(String json, int start) {
    for (int i = start + 1;
        i < Math.min(json.length(), start + SMALL)
            && json.charAt(i) != '{'
            && json.charAt(i) != '[';
        i++) {
      if (json.charAt(i) == '}') {
        return start > 0;
      }
    }
    return false;
  }

  private static char firstAfter(String json, int index) {
    int next = index + 1;
    while (Character.isWhitespace(json.charAt(next))) {
      next++;
    }
    return json.charAt(next);
  }

  private static String newLine(int depth) {
    return "\n" + "  ".repeat(depth);
  }
}
