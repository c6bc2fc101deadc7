package io.jobgate.registry;

import com.google.protobuf.Descriptors.Descriptor;
import io.jobgate.codec.Frame;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Rule;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What the registry said of one schema. */
final class Lookup {
  private static final int MOST_MESSAGES = 64;

  private final @Nullable SchemaOutline file;
  private final @Nullable String absence;
  private final long madeAt = System.nanoTime();
  private final Map<Question, Optional<String>> mismatches = new ConcurrentHashMap<>();

  private record Question(List<Integer> indexes, Descriptor expected) {}

  private Lookup(@Nullable SchemaOutline file, @Nullable String absence) {
    this.file = file;
    this.absence = absence;
  }

  static Lookup found(String schema) {
    return new Lookup(SchemaOutline.ofFile(schema).orElse(null), null);
  }

  /** {@code detail} follows "the registry has no schema 7". */
  static Lookup absent(String detail) {
    return new Lookup(null, detail);
  }

  /** A schema never changes, but one that is absent may yet be registered. */
  boolean isFresh(Duration absenceHolds) {
    return absence == null || System.nanoTime() - madeAt < absenceHolds.toNanos();
  }

  void check(Frame frame, Descriptor expected, Findings findings) {
    if (absence != null) {
      findings.add(
          Rule.UNKNOWN_SCHEMA,
          "",
          "the registry has no schema " + frame.schema().value() + absence);
      return;
    }
    if (mismatches.size() > MOST_MESSAGES) {
      mismatches.clear();
    }
    SchemaOutline outline = file;
    mismatches
        .computeIfAbsent(
            new Question(frame.indexes(), expected),
            question ->
                outline == null
                    ? Optional.of("it is not a protobuf schema")
                    : outline.mismatch(frame.indexes(), expected))
        .ifPresent(
            reason ->
                findings.add(
                    Rule.WRONG_MESSAGE_TYPE,
                    "",
                    "schema "
                        + frame.schema().value()
                        + " does not make this an NDD "
                        + expected.getName()
                        + ": "
                        + reason));
  }
}
