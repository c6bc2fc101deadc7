package io.jobgate.plan;

import io.jobgate.ndd.TransitGenerator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Says which parts make up a generator's matrix. It travels in the {@code requestId} of the record
 * that completes them, so that this record is a TransitGenerator like any other.
 *
 * @param declaration the generator as its author wrote it, but for its transit set
 */
public record MatrixManifest(TransitGenerator declaration, String version, int parts) {
  public static final String PREFIX = "jobgate-parts:";
  private static final Pattern FORM =
      Pattern.compile(
          "(?s)" + PREFIX + "(" + MatrixPartKey.VERSION + "):([1-9]\\d{0,4})(?::(.*))?");

  /** Empty unless the generator is a completing record. */
  public static Optional<MatrixManifest> of(TransitGenerator record) {
    Matcher form = FORM.matcher(record.getRequestId());
    if (!form.matches() || record.hasTransitSet()) {
      return Optional.empty();
    }
    TransitGenerator.Builder declaration = record.toBuilder().clearRequestId();
    if (form.group(3) != null) {
      declaration.setRequestId(form.group(3));
    }
    return Optional.of(
        new MatrixManifest(
            declaration.buildPartial(), form.group(1), Integer.parseInt(form.group(2))));
  }

  public TransitGenerator toRecord() {
    return declaration.toBuilder()
        .setRequestId(
            PREFIX
                + version
                + ":"
                + parts
                + (declaration.hasRequestId() ? ":" + declaration.getRequestId() : ""))
        .build();
  }

  public List<MatrixPartKey> keys() {
    return IntStream.range(0, parts)
        .mapToObj(index -> new MatrixPartKey(version, index, declaration.getId()))
        .toList();
  }
}
