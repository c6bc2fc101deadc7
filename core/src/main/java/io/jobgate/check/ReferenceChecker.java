package io.jobgate.check;

import static io.jobgate.finding.MessageText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.jobgate.codec.MessageReader;
import io.jobgate.codec.Payload;
import io.jobgate.codec.Reading;
import io.jobgate.codec.Texts;
import io.jobgate.codec.WriterSchemas;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import io.jobgate.plan.ReferenceKey;
import io.jobgate.plan.ReferenceKind;
import io.jobgate.rules.plan.ReferenceRules;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and checks one reference record. No input makes it throw. */
public final class ReferenceChecker {
  /** The change that a reference record makes to the plan, or why the record is invalid. */
  public sealed interface Result {}

  /** A valid entry in binary; null deletes it. */
  public record Change(ReferenceKey key, @Nullable ByteString binary) implements Result {}

  /** An invalid record. */
  public record Invalid(Report report) implements Result {}

  private final Map<ReferenceKind, MessageReader<?>> readers = new EnumMap<>(ReferenceKind.class);
  private final Policy policy;

  ReferenceChecker(Policy policy, @Nullable WriterSchemas schemas) {
    this.policy = policy;
    for (ReferenceKind kind : ReferenceKind.values()) {
      readers.put(
          kind,
          new MessageReader<>(
              kind.prototype().getParserForType(),
              kind.prototype().getDescriptorForType(),
              schemas));
    }
  }

  public Result admit(byte @Nullable [] rawKey, @Nullable Payload payload) {
    boolean isText = rawKey != null && UnsafeByteOperations.unsafeWrap(rawKey).isValidUtf8();
    ReferenceKey key = isText ? ReferenceKey.parse(new String(rawKey, UTF_8)).orElse(null) : null;
    if (key == null) {
      return new Invalid(
          Report.of(
              Rule.REFERENCE_INVALID,
              "",
              rawKey == null
                  ? "the record has no key"
                  : "the key " + quote(Texts.show(rawKey)) + " names no reference entry",
              "use one of the keys " + ReferenceKey.FORMS));
    }
    if (payload == null) {
      return new Change(key, null);
    }
    try {
      var findings = new Findings(policy);
      Reading<?> reading = requireNonNull(readers.get(key.kind())).read(payload, findings);
      if (reading.message() != null) {
        ReferenceRules.check(key, reading.message(), "", findings);
      }
      if (reading.binary().size() > Limits.VALUE_BYTES) {
        findings.add(
            Rule.TOO_LARGE,
            "",
            "in binary the entry has "
                + MessageText.pastLimit(reading.binary().size(), "byte", Limits.VALUE_BYTES),
            "split the entry");
      }
      return findings.hasErrors()
          ? new Invalid(findings.report())
          : new Change(key, reading.binary());
    } catch (RuntimeException e) {
      return new Invalid(JobChecker.internalError(e));
    }
  }
}
