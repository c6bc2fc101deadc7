package io.jobgate.codec;

import static io.jobgate.finding.Words.printable;
import static io.jobgate.finding.Words.quote;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.WireFormat;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.finding.Spelling;
import io.jobgate.finding.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes what a JSON or text parser finds as protobuf binary, and reports what does not fit. Both
 * syntaxes go through it, so they agree on every name and value.
 */
final class Transcriber {
  /** How a scalar was written. */
  enum Literal {
    QUOTED,
    NUMBER,
    WORD
  }

  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?+(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?+\\d++)?+");
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan|inf|infinity)");
  private static final Pattern WHOLE = Pattern.compile("-?\\d++");
  private static final Pattern GROUPED = Pattern.compile("[+-]?\\d[\\d.]*+[, '][\\d., ']++");
  private static final int LONGEST_NAME = 200;

  private final WireBuffer wire = new WireBuffer(256);
  private final Trail trail = new Trail();
  private final Findings findings;
  private final FieldFaults faults;
  private final List<Span> jobs;
  private final @Nullable Map<String, Integer> offsets;

  /** With {@code offsets}, it also notes where each path is written. */
  Transcriber(Findings findings, List<Span> jobs, @Nullable Map<String, Integer> offsets) {
    this.findings = findings;
    this.jobs = jobs;
    this.offsets = offsets;
    this.faults = new FieldFaults(findings, trail);
  }

  boolean wantsOffsets() {
    return offsets != null;
  }

  /** The field of this name, or null after reporting that there is none. */
  @Nullable Slot field(Shape shape, String name, int offset) {
    Slot slot = shape.field(name);
    if (slot == null) {
      String path = trail.path(Texts.showBadBytes(Words.shorten(name, LONGEST_NAME)));
      Optional<String> near =
          findings.hasRoomFor(Rule.UNKNOWN_FIELD)
              ? Spelling.nearest(name.replace("_", ""), shape.fieldNames())
              : Optional.empty();
      findings.add(
          Rule.UNKNOWN_FIELD,
          path,
          shape.name() + " has no field " + quote(name),
          near.map(each -> "did you mean " + each + "?")
              .orElseGet(
                  () -> "remove it, or use one of " + String.join(", ", shape.fieldNames())));
      if (offsets != null) {
        offsets.put(path, offset);
      }
    } else if (offsets != null) {
      offsets.put(trail.path(slot.name()), offset);
    }
    return slot;
  }

  void repeated(Slot slot) {
    findings.addUnread(
        Rule.FIELD_REPEATED,
        trail.path(slot.name()),
        slot.name() + " is given twice",
        Rule.FIELD_REPEATED.fix());
  }

  void job(int start, int end) {
    jobs.add(new Span(start, end));
  }

  int open(Slot slot, int offset) {
    enter(slot, offset);
    return wire.open(slot.number());
  }

  void close(int mark) {
    wire.close(mark);
    trail.leave();
  }

  /** Reports a list, an object or a null where the field takes none. */
  void misplaced(Slot slot, String found, int offset) {
    enter(slot, offset);
    wrongType(slot, found, "give " + slot.kind().phrase);
    trail.leave();
  }

  void scalar(Slot slot, Literal literal, String text, int offset) {
    enter(slot, offset);
    switch (slot.kind()) {
      case STRING -> string(slot, literal, text);
      case FLOAT -> decimal(slot, literal, text.strip());
      case INT32 -> whole(slot, literal, text.strip());
      case BOOL -> bool(slot, literal, text.strip());
      case ENUM -> enumValue(slot, literal, text.strip());
      case MESSAGE ->
          wrongType(
              slot,
              show(literal, text),
              "give an object with the fields " + String.join(", ", slot.shape().fieldNames()));
    }
    trail.leave();
  }

  ByteString binary() {
    return wire.toByteString();
  }

  private void enter(Slot slot, int offset) {
    trail.enter(slot);
    if (offsets != null && slot.repeated()) {
      offsets.put(trail.path(), offset);
    }
  }

  private void string(Slot slot, Literal literal, String text) {
    if (literal != Literal.QUOTED
        && !(literal == Literal.NUMBER && WHOLE.matcher(text).matches())) {
      wrongType(slot, show(literal, text), "put the id in quotes, exactly as others spell it");
    } else if (Texts.isWellFormed(text)) {
      wire.putString(slot.number(), text);
    } else {
      faults.invalidUtf8(slot, text);
      holdPlace(slot);
    }
  }

  private void decimal(Slot slot, Literal literal, String text) {
    if (literal == Literal.NUMBER || DECIMAL.matcher(text).matches()) {
      float value = Floats.parse(text);
      if (Float.isFinite(value)) {
        wire.putFloat(slot.number(), value);
      } else {
        faults.notFinite(slot, Words.shorten(text, 40) + ", past the range of a float");
      }
    } else if (NOT_FINITE.matcher(text).matches()) {
      faults.notFinite(slot, text);
    } else if (GROUPED.matcher(text).matches()) {
      wrongType(
          slot,
          quote(text) + ", whose separator could mark thousands or decimals",
          "write digits only, with a point for decimals: 1500 or 1.5");
    } else {
      wrongType(slot, show(literal, text), "give a plain number, without a unit");
    }
  }

  private void whole(Slot slot, Literal literal, String text) {
    double value = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    if (value == (int) value) {
      wire.putVarint(slot.number(), (int) value);
    } else {
      wrongType(slot, show(literal, text), "give a whole number that fits in 32 bits");
    }
  }

  private void bool(Slot slot, Literal literal, String text) {
    switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "t", "1" -> wire.putVarint(slot.number(), 1);
      case "false", "f", "0" -> wire.putVarint(slot.number(), 0);
      default -> wrongType(slot, show(literal, text), "give true or false");
    }
  }

  private void enumValue(Slot slot, Literal literal, String text) {
    for (EnumValueDescriptor value : slot.enumValues()) {
      if (value.getName().equalsIgnoreCase(text)) {
        wire.putVarint(slot.number(), value.getNumber());
        return;
      }
    }
    double number = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
    if (number == (long) number && slot.hasEnumValue((long) number)) {
      wire.putVarint(slot.number(), (long) number);
    } else if (literal == Literal.WORD && (text.equals("true") || text.equals("false"))) {
      wrongType(slot, text, "use one of " + String.join(", ", slot.enumNames()));
    } else {
      faults.unknownEnumValue(slot, text);
    }
  }

  private void wrongType(Slot slot, String found, String fix) {
    faults.wrongType(slot, found, fix);
    holdPlace(slot);
  }

  /** Stands an empty item in for a bad one, so that those after it keep their indexes. */
  private void holdPlace(Slot slot) {
    if (slot.repeated() && slot.kind().wireType == WireFormat.WIRETYPE_LENGTH_DELIMITED) {
      wire.putBytes(slot.number(), new byte[0]);
    }
  }

  private static String show(Literal literal, String text) {
    return literal == Literal.QUOTED ? quote(text) : printable(Words.shorten(text, 40));
  }
}
