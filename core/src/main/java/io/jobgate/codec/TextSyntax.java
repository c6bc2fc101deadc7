package io.jobgate.codec;

import io.jobgate.finding.Limits;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Walks protobuf's text format, and hands each field to a {@link Transcriber}. Protobuf's own
 * parser stops at the first fault and gives no path.
 */
public final class TextSyntax {
  private static final Pattern DECIMAL =
      Pattern.compile("(-?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+)[fF]?");
  private static final Pattern HEXADECIMAL = Pattern.compile("-?0[xX]\\p{XDigit}{1,15}");

  private final TextTokens tokens;
  private final Transcriber out;

  private TextSyntax(String text, Transcriber out) {
    this.tokens = new TextTokens(text);
    this.out = out;
  }

  static void read(String text, Shape shape, Transcriber out) throws Unreadable {
    new TextSyntax(text, out).fields(shape, TextTokens.END, 1);
  }

  /** The name of the first field, if the text starts as this format does. */
  public static Optional<String> firstField(String text) {
    var tokens = new TextTokens(text);
    String name = tokens.word();
    boolean opens = tokens.take(':') || tokens.take('{') || tokens.take('<');
    return opens && !name.isEmpty() && Character.isLetter(name.charAt(0))
        ? Optional.of(name)
        : Optional.empty();
  }

  /** Reads up to the closing symbol. Without a shape, it only skips. */
  private void fields(@Nullable Shape shape, int closer, int depth) throws Unreadable {
    if (depth > Limits.NESTING) {
      throw Unreadable.tooDeep();
    }
    int seen = 0;
    while (tokens.peek() != closer) {
      int offset = tokens.offset();
      String name = tokens.word();
      if (name.isEmpty()) {
        throw tokens.expected(
            closer == TextTokens.END ? "a field name" : "a field name or " + (char) closer);
      }
      Slot slot = shape == null ? null : out.field(shape, name, offset);
      if (slot != null && !slot.repeated()) {
        boolean again = (seen & (1 << slot.number())) != 0;
        seen |= 1 << slot.number();
        if (again) {
          out.repeated(slot);
          slot = null;
        }
      }
      field(slot, offset, depth);
      if (!tokens.take(',')) {
        tokens.take(';');
      }
    }
  }

  private void field(@Nullable Slot slot, int offset, int depth) throws Unreadable {
    if (!tokens.take(':') && "{<[".indexOf(tokens.peek()) < 0) {
      throw tokens.expected("a colon");
    }
    if (!tokens.take('[')) {
      value(slot, offset, depth);
      return;
    }
    Slot item = slot != null && slot.repeated() ? slot : null;
    if (slot != null && item == null) {
      out.misplaced(slot, "a list", offset);
    }
    while (!tokens.take(']')) {
      value(item, tokens.offset(), depth);
      if (!tokens.take(',') && tokens.peek() != ']') {
        throw tokens.expected("a comma or ]");
      }
    }
  }

  private void value(@Nullable Slot slot, int offset, int depth) throws Unreadable {
    if (tokens.take('{')) {
      message(slot, '}', offset, depth + 1);
    } else if (tokens.take('<')) {
      message(slot, '>', offset, depth + 1);
    } else if (tokens.atString()) {
      String text = tokens.string();
      if (slot != null) {
        out.scalar(slot, Transcriber.Literal.QUOTED, text, offset);
      }
    } else {
      String word = tokens.word();
      if (word.isEmpty()) {
        throw tokens.expected("a value");
      }
      if (slot != null) {
        bare(slot, word, offset);
      }
    }
  }

  private void bare(Slot slot, String word, int offset) {
    Matcher decimal = DECIMAL.matcher(word);
    if (decimal.matches()) {
      out.scalar(
          slot,
          Transcriber.Literal.NUMBER,
          slot.kind() == Slot.Kind.STRING ? word : decimal.group(1),
          offset);
    } else if (HEXADECIMAL.matcher(word).matches() && slot.kind() != Slot.Kind.STRING) {
      out.scalar(slot, Transcriber.Literal.NUMBER, Long.decode(word).toString(), offset);
    } else {
      out.scalar(slot, Transcriber.Literal.WORD, word, offset);
    }
  }

  private void message(@Nullable Slot slot, char closer, int offset, int depth) throws Unreadable {
    if (slot != null && slot.kind() == Slot.Kind.MESSAGE && !slot.holdsJobs()) {
      int mark = out.open(slot, offset);
      fields(slot.shape(), closer, depth);
      out.close(mark);
    } else {
      int start = tokens.offset();
      fields(null, closer, depth);
      if (slot != null && slot.holdsJobs()) {
        out.job(start, tokens.offset());
      } else if (slot != null) {
        out.misplaced(slot, "an object", offset);
      }
    }
    tokens.take(closer);
  }
}
