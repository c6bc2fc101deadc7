package io.jobgate.codec;

import static io.jobgate.finding.MessageText.plural;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.WireFormat;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Rule;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * Finds what protobuf's parser lets through in silence: wrong wire types, unknown enum numbers, bad
 * UTF-8, numbers that are not finite, and fields from a newer schema. It is one pass over the
 * bytes.
 */
final class WireScanner {
  private final byte[] bytes;
  private final Findings findings;
  private final FieldPath fieldPath = new FieldPath();
  private final FieldFaults faults;
  private final List<Span> jobs;
  private int at;
  private boolean sawKnownField;

  private WireScanner(byte[] bytes, int start, Findings findings, List<Span> jobs) {
    this.bytes = bytes;
    this.at = start;
    this.findings = findings;
    this.jobs = jobs;
    this.faults = new FieldFaults(findings, fieldPath);
  }

  /**
   * Scans from {@code start} to the end. A Model's jobs are not scanned; their positions are added
   * to {@code jobs}.
   */
  static void scan(
      byte[] bytes, int start, MessageSchema schema, Findings findings, List<Span> jobs)
      throws Unreadable {
    var scanner = new WireScanner(bytes, start, findings, jobs);
    scanner.message(schema, bytes.length);
    if (!scanner.sawKnownField) {
      throw new Unreadable(
          "value of " + plural(bytes.length, "byte") + " holds no field of a " + schema.name());
    }
  }

  private void message(MessageSchema schema, int end) throws Unreadable {
    Set<Integer> unknown = null;
    while (at < end) {
      int tag = tag(end);
      FieldSchema field = schema.field(tag >>> 3);
      int wireType = tag & 7;
      if (field == null) {
        skip(tag, end, fieldPath.depth() + 1);
        unknown = unknown == null ? new TreeSet<>() : unknown;
        unknown.add(tag >>> 3);
      } else if (wireType == field.kind().wireType) {
        sawKnownField = true;
        value(field, end);
      } else if (field.repeated()
          && field.kind().wireType == WireFormat.WIRETYPE_VARINT
          && wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
        int packedEnd = endOfDelimited(end);
        while (at < packedEnd) {
          value(field, packedEnd);
        }
      } else {
        skip(tag, end, fieldPath.depth() + 1);
        reportWireType(field, wireType);
      }
    }
    if (unknown != null) {
      findings.add(
          Rule.UNKNOWN_FIELD_NUMBER,
          fieldPath.path(),
          schema.name()
              + " has field numbers that NDD lacks: "
              + MessageText.shorten(unknown.toString(), 60));
    }
  }

  private void value(FieldSchema field, int end) throws Unreadable {
    fieldPath.enter(field);
    switch (field.kind()) {
      case STRING -> string(field, endOfDelimited(end));
      case FLOAT -> {
        advance(4, end);
        // All exponent bits are set in NaN and the infinities.
        if ((bytes[at - 1] & 0x7f) == 0x7f && bytes[at - 2] < 0) {
          faults.notFinite(
              field,
              Float.toString(
                  ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getFloat(at - 4)));
        }
      }
      case ENUM -> {
        long number = varint(end);
        if (!field.hasEnumValue(number)) {
          faults.unknownEnumValue(field, Long.toString(number));
        }
      }
      case INT32, BOOL -> varint(end);
      case MESSAGE -> {
        int messageEnd = endOfDelimited(end);
        if (field.holdsJobs()) {
          jobs.add(new Span(at, messageEnd));
          at = messageEnd;
        } else {
          message(field.schema(), messageEnd);
        }
      }
    }
    fieldPath.leave();
  }

  private void string(FieldSchema field, int end) {
    if (!Texts.isUtf8(bytes, at, end)) {
      faults.invalidUtf8(field, Texts.decode(bytes, at, end, UTF_8));
    }
    at = end;
  }

  private void reportWireType(FieldSchema field, int wireType) {
    String found =
        switch (wireType) {
          case WireFormat.WIRETYPE_VARINT -> "an integer";
          case WireFormat.WIRETYPE_FIXED64 -> "a 64-bit value, such as a double";
          case WireFormat.WIRETYPE_FIXED32 -> "a 32-bit value, such as a float";
          case WireFormat.WIRETYPE_LENGTH_DELIMITED -> "a string or a message";
          default -> "a group";
        };
    findings.addUnread(
        Rule.WRONG_FIELD_TYPE,
        fieldPath.path(field.name()),
        field.name() + " was written as " + found,
        "declare field "
            + field.number()
            + " as "
            + field.kind().name().toLowerCase(Locale.ROOT)
            + " in the writer's schema");
  }

  private void skip(int tag, int end, int depth) throws Unreadable {
    switch (tag & 7) {
      case WireFormat.WIRETYPE_VARINT -> varint(end);
      case WireFormat.WIRETYPE_FIXED64 -> advance(8, end);
      case WireFormat.WIRETYPE_FIXED32 -> advance(4, end);
      case WireFormat.WIRETYPE_LENGTH_DELIMITED -> at = endOfDelimited(end);
      case WireFormat.WIRETYPE_START_GROUP -> {
        if (depth >= Limits.NESTING) {
          throw Unreadable.tooDeep();
        }
        int endTag = (tag & ~7) | WireFormat.WIRETYPE_END_GROUP;
        for (int inner = tag(end); inner != endTag; inner = tag(end)) {
          skip(inner, end, depth + 1);
        }
      }
      default ->
          throw broken("field " + (tag >>> 3) + " has the impossible wire type " + (tag & 7));
    }
  }

  private int tag(int end) throws Unreadable {
    long tag = varint(end);
    if (tag < 8 || tag >>> 32 != 0) {
      throw broken("there is no field number " + (tag >>> 3));
    }
    return (int) tag;
  }

  private int endOfDelimited(int end) throws Unreadable {
    long length = varint(end);
    if (length < 0 || length > end - at) {
      throw cutShort(end);
    }
    return at + (int) length;
  }

  private void advance(int count, int end) throws Unreadable {
    if (count > end - at) {
      throw cutShort(end);
    }
    at += count;
  }

  private long varint(int end) throws Unreadable {
    long value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      if (at == end) {
        throw cutShort(end);
      }
      byte next = bytes[at++];
      value |= (long) (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw broken("a number runs past 10 bytes");
  }

  private Unreadable cutShort(int end) {
    return broken(
        end == bytes.length ? "it is cut short" : "a field runs past the end of its message");
  }

  private Unreadable broken(String problem) {
    String place =
        "byte "
            + at
            + " of "
            + bytes.length
            + (fieldPath.depth() == 0 ? "" : ", in " + fieldPath.path());
    return sawKnownField
        ? new Unreadable(
            "protobuf binary breaks at " + place + ": " + problem,
            "send the whole message, and pass it on as bytes, never through a string")
        : new Unreadable(
            "value is not JSON or protobuf text, and as protobuf binary it breaks at "
                + place
                + ": "
                + problem);
  }
}
