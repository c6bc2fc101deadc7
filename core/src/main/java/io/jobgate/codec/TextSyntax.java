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

  static void read(String text, MessageSchema schema, Transcriber out) throws Unreadable {
    new TextSyntax(text, out).fields(schema, TextTokens.END, 1);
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

  /** Reads fields up to the closing symbol. Without a schema, it skips them. */
  private void fields(@Nullable MessageSchema schema, int closer, int depth) throws Unreadable {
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
      FieldSchema field = schema == null ? null : out.field(schema, name, offset);
      if (field != null && !field.repeated()) {
        boolean again = (seen & (1 << field.number())) != 0;
        seen |= 1 << field.number();
        if (again) {
          out.repeated(field);
          field = null;
        }
      }
      field(field, offset, depth);
      if (!tokens.take(',')) {
        tokens.take(';');
      }
    }
  }

  private void field(@Nullable FieldSchema field, int offset, int depth) throws Unreadable {
    if (!tokens.take(':') && "{<[".indexOf(tokens.peek()) < 0) {
      throw tokens.expected("a colon");
    }
    if (!tokens.take('[')) {
      value(field, offset, depth);
      return;
    }
    FieldSchema item = field != null && field.repeated() ? field : null;
    if (field != null && item == null) {
      out.misplaced(field, "a list", offset);
    }
    while (!tokens.take(']')) {
      value(item, tokens.offset(), depth);
      if (!tokens.take(',') && tokens.peek() != ']') {
        throw tokens.expected("a comma or ]");
      }
    }
  }

  private void value(@Nullable FieldSchema field, int offset, int depth) throws Unreadable {
    if (tokens.take('{')) {
      message(field, '}', offset, depth + 1);
    } else if (tokens.take('<')) {
      message(field, '>', offset, depth + 1);
    } else if (tokens.atString()) {
      String text = tokens.string();
      if (field != null) {
        out.scalar(field, Transcriber.Literal.QUOTED, text, offset);
      }
    } else {
      String word = tokens.word();
      if (word.isEmpty()) {
        throw tokens.expected("a value");
      }
      if (field != null) {
        bare(field, word, offset);
      }
    }
  }

  private void bare(FieldSchema field, String word, int offset) {
    Matcher decimal = DECIMAL.matcher(word);
    if (decimal.matches()) {
      out.scalar(
          field,
          Transcriber.Literal.NUMBER,
          field.kind() == FieldSchema.Kind.STRING ? word : decimal.group(1),
          offset);
    } else if (HEXADECIMAL.matcher(word).matches() && field.kind() != FieldSchema.Kind.STRING) {
      out.scalar(field, Transcriber.Literal.NUMBER, Long.decode(word).toString(), offset);
    } else {
      out.scalar(field, Transcriber.Literal.WORD, word, offset);
    }
  }

  private void message(@Nullable FieldSchema field, char closer, int offset, int depth)
      throws Unreadable {
    if (field != null && field.kind() == FieldSchema.Kind.MESSAGE && !field.holdsJobs()) {
      int mark = out.open(field, offset);
      fields(field.schema(), closer, depth);
      out.close(mark);
    } else {
      int start = tokens.offset();
      fields(null, closer, depth);
      if (field != null && field.holdsJobs()) {
        out.job(start, tokens.offset());
      } else if (field != null) {
        out.misplaced(field, "an object", offset);
      }
    }
    tokens.take(closer);
  }
}
