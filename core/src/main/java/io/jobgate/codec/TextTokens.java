package io.jobgate.codec;

import static io.jobgate.finding.MessageText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;

/** The tokens of protobuf's text format. */
final class TextTokens {
  static final int END = -1;

  private static final String SIMPLE_ESCAPES = "abfnrtv\\'\"?";
  private static final byte[] ESCAPED = {7, '\b', '\f', '\n', '\r', '\t', 11, '\\', '\'', '"', '?'};

  private final String text;
  private int at;

  TextTokens(String text) {
    this.text = text;
  }

  /** The first character of the next token, past white space and comments. */
  int peek() {
    while (at < text.length()) {
      char next = text.charAt(at);
      if (next == '#') {
        int lineEnd = text.indexOf('\n', at);
        at = lineEnd < 0 ? text.length() : lineEnd;
      } else if (Character.isWhitespace(next) || Character.isSpaceChar(next)) {
        at++;
      } else {
        return next;
      }
    }
    return END;
  }

  /** Where the next token starts. */
  int offset() {
    peek();
    return at;
  }

  boolean take(char symbol) {
    boolean found = peek() == symbol;
    at += found ? 1 : 0;
    return found;
  }

  boolean atString() {
    return peek() == '"' || peek() == '\'';
  }

  /** A name or a number; empty if neither is next. */
  String word() {
    int start = offset();
    while (at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || "_.+-".indexOf(text.charAt(at)) >= 0)) {
      at++;
    }
    return text.substring(start, at);
  }

  /** Adjacent quoted strings, joined. Escapes stand for bytes, which need not make UTF-8. */
  String string() throws Unreadable {
    var bytes = new ByteArrayOutputStream();
    while (atString()) {
      char quote = text.charAt(at++);
      int plain = at;
      for (char next = inString(); next != quote; next = inString()) {
        if (next == '\\') {
          bytes.writeBytes(Texts.encode(text.substring(plain, at - 1)));
          escape(bytes);
          plain = at;
        }
      }
      bytes.writeBytes(Texts.encode(text.substring(plain, at - 1)));
    }
    return Texts.decode(bytes.toByteArray(), 0, bytes.size(), UTF_8);
  }

  private char inString() throws Unreadable {
    if (at == text.length() || text.charAt(at) == '\n') {
      throw broken("a string is not closed");
    }
    return text.charAt(at++);
  }

  private void escape(ByteArrayOutputStream bytes) throws Unreadable {
    char kind = inString();
    if (SIMPLE_ESCAPES.indexOf(kind) >= 0) {
      bytes.write(ESCAPED[SIMPLE_ESCAPES.indexOf(kind)]);
    } else if (kind == 'x' || kind == 'X') {
      bytes.write(digits(16, 1, 2));
    } else if (kind == 'u' || kind == 'U') {
      int point = kind == 'u' ? digits(16, 4, 4) : digits(16, 8, 8);
      if (!Character.isValidCodePoint(point)) {
        throw broken("an escape names no character");
      }
      String character = Character.toString(point);
      if (Character.isHighSurrogate(character.charAt(0))
          && character.length() == 1
          && text.startsWith("\\u", at)) {
        at += 2;
        character += (char) digits(16, 4, 4);
      }
      bytes.writeBytes(
          Texts.isWellFormed(character)
              ? character.getBytes(UTF_8)
              : new byte[] {Texts.NEVER_UTF8});
    } else {
      at--;
      bytes.write(digits(8, 1, 3));
    }
  }

  private int digits(int radix, int fewest, int most) throws Unreadable {
    int value = 0;
    int count = 0;
    for (;
        count < most && at < text.length() && Character.digit(text.charAt(at), radix) >= 0;
        count++) {
      value = value * radix + Character.digit(text.charAt(at++), radix);
    }
    if (count < fewest) {
      throw broken("a backslash starts no known escape");
    }
    return value;
  }

  Unreadable expected(String what) {
    return broken(
        peek() == END
            ? "it is cut short, where " + what + " should follow"
            : "expected " + what + ", found " + quote(text.substring(at, at + 1)));
  }

  private Unreadable broken(String problem) {
    return Unreadable.at("protobuf text", text, at, problem, "correct the text there");
  }
}
