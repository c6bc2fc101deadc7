package io.jobgate.codec;

import static io.jobgate.finding.Words.quote;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import io.jobgate.finding.Spelling;
import java.util.List;

/** Words the field findings that every format shares. */
final class FieldFaults {
  private final Findings findings;
  private final Trail trail;

  FieldFaults(Findings findings, Trail trail) {
    this.findings = findings;
    this.trail = trail;
  }

  void notFinite(Slot slot, String value) {
    findings.addUnread(
        Rule.NOT_FINITE, trail.path(), slot.name() + " is " + value, Rule.NOT_FINITE.fix());
  }

  void invalidUtf8(Slot slot, String text) {
    findings.addUnread(
        Rule.INVALID_UTF8,
        trail.path(),
        slot.name() + " is not valid UTF-8: " + quote(Texts.showBadBytes(text)),
        "encode the text as UTF-8; Latin-1, Windows-1252 and a string cut in mid-character are the usual causes");
  }

  void unknownEnumValue(Slot slot, String written) {
    List<String> names = slot.enumNames();
    String fix =
        Spelling.nearest(written, names)
            .map(near -> "did you mean " + near + "?")
            .orElseGet(() -> "use one of " + String.join(", ", names));
    findings.addUnread(
        Rule.UNKNOWN_ENUM_VALUE,
        trail.path(),
        slot.name() + " has no value " + quote(written),
        fix);
  }

  void wrongType(Slot slot, String found, String fix) {
    findings.addUnread(
        Rule.WRONG_FIELD_TYPE,
        trail.path(),
        slot.name() + " must be " + slot.kind().phrase + ", but is " + found,
        fix);
  }
}
