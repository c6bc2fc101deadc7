package io.jobgate.codec;

import static io.jobgate.finding.MessageText.printable;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Walks JSON as people and their tools write it, and hands each field to a {@link Transcriber}. */
final class JsonSyntax {
  static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          // Keys are users' text: they must not fill the JVM's string table, or fail on hash
          // collisions.
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxNumberLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .build();

  /** Jackson's advice to programmers, which means nothing to the job's author. */
  private static final Pattern JACKSON_ADVICE =
      Pattern.compile("(?s)( \\((for|start marker|not recognized)|: enable `).*");

  private final JsonParser parser;
  private final Transcriber out;

  private JsonSyntax(JsonParser parser, Transcriber out) {
    this.parser = parser;
    this.out = out;
  }

  static void read(String text, MessageSchema schema, Transcriber out) throws Unreadable {
    try (JsonParser parser = JSON.createParser(new StringReader(text))) {
      JsonToken first = parser.nextToken();
      if (first != JsonToken.START_OBJECT) {
        parser.skipChildren();
        throw notAnObject(first, schema);
      }
      new JsonSyntax(parser, out).object(schema);
      if (parser.nextToken() != null) {
        throw Unreadable.at(
            "JSON",
            text,
            (int) parser.currentTokenLocation().getCharOffset(),
            "more follows the end of the " + schema.name(),
            "send one " + schema.name() + " in each record");
      }
    } catch (StreamConstraintsException e) {
      throw Unreadable.tooDeep();
    } catch (JsonProcessingException e) {
      throw broken(text, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Unreadable notAnObject(@Nullable JsonToken token, MessageSchema schema) {
    String found =
        token == JsonToken.START_ARRAY
            ? "a JSON array"
            : token == JsonToken.VALUE_STRING
                ? "a JSON string, perhaps an object encoded twice"
                : "not a JSON object";
    return new Unreadable(
        "value is " + found, "send one " + schema.name() + " in each record, as an object");
  }

  private static Unreadable broken(String text, JsonProcessingException e) {
    int offset =
        e.getLocation() == null
            ? text.length()
            : (int) Math.max(0, e.getLocation().getCharOffset());
    String reason = e.getOriginalMessage();
    if (reason.startsWith("Unexpected end-of-input")) {
      return Unreadable.at(
          "JSON",
          text,
          offset,
          "it is cut short",
          "send the whole object; look for a missing brace, bracket or quote");
    }
    return Unreadable.at(
        "JSON",
        text,
        offset,
        printable(MessageText.shorten(JACKSON_ADVICE.matcher(reason).replaceFirst(""), 160)),
        "correct the JSON there");
  }

  private void object(MessageSchema schema) throws IOException {
    int seen = 0;
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      FieldSchema field = out.field(schema, parser.currentName(), offset());
      JsonToken token = parser.nextToken();
      if (field == null) {
        parser.skipChildren();
        continue;
      }
      if ((seen & (1 << field.number())) != 0) {
        out.repeated(field);
        parser.skipChildren();
      } else if (token == JsonToken.START_ARRAY && field.repeated()) {
        list(field);
      } else if (token != JsonToken.VALUE_NULL) {
        value(field);
      }
      seen |= 1 << field.number();
    }
  }

  private void list(FieldSchema field) throws IOException {
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (token != JsonToken.VALUE_NULL) {
        value(field);
      } else if (field.kind() == FieldSchema.Kind.BOOL || field.kind() == FieldSchema.Kind.STRING) {
        // Leaving out a day would shift those after it, and an empty list of vehicles means all.
        out.misplaced(field, "null", offset());
      }
    }
  }

  private void value(FieldSchema field) throws IOException {
    JsonToken token = parser.currentToken();
    if (field.holdsJobs()) {
      int start = (int) parser.currentTokenLocation().getCharOffset();
      parser.skipChildren().finishToken();
      out.job(start, (int) parser.currentLocation().getCharOffset());
    } else if (token == JsonToken.START_OBJECT && field.kind() == FieldSchema.Kind.MESSAGE) {
      int mark = out.open(field, offset());
      object(field.schema());
      out.close(mark);
    } else if (token.isStructStart()) {
      out.misplaced(field, token == JsonToken.START_OBJECT ? "an object" : "a list", offset());
      parser.skipChildren();
    } else {
      out.scalar(field, literal(token), parser.getText(), offset());
    }
  }

  private Transcriber.Literal literal(JsonToken token) throws IOException {
    if (token == JsonToken.VALUE_STRING) {
      return Transcriber.Literal.QUOTED;
    }
    boolean digits =
        token == JsonToken.VALUE_NUMBER_INT
            || (token == JsonToken.VALUE_NUMBER_FLOAT && !parser.isNaN());
    return digits ? Transcriber.Literal.NUMBER : Transcriber.Literal.WORD;
  }

  private int offset() {
    return out.wantsOffsets() ? (int) parser.currentTokenLocation().getCharOffset() : 0;
  }
}
