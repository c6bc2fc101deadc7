package io.jobgate.codec;

/** A place in a text, counted from 1. */
public record Position(int line, int column) {
  public static Position of(String text, int offset) {
    int line = 1;
    int lineStart = 0;
    for (int i = 0; i < Math.min(offset, text.length()); i++) {
      if (text.charAt(i) == '\n') {
        line++;
        lineStart = i + 1;
      }
    }
    return new Position(line, offset - lineStart + 1);
  }

  @Override
  public String toString() {
    return line == 1 ? "column " + column : "line " + line + ", column " + column;
  }
}
