package io.jobgate.plan;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The key of one part of a matrix that is too large for a record, as in matrixPart/7f3a/0/minutes.
 *
 * @param version tells one load of the generator from another
 */
public record MatrixPartKey(String version, int index, String generatorId) {
  /**
   * It sorts before "transitGenerator/", so a scan meets parts before the record that completes
   * them.
   */
  public static final String PREFIX = "matrixPart/";

  static final String VERSION = "[\\w-]{1,64}";
  private static final Pattern FORM =
      Pattern.compile("(?s)" + PREFIX + "(" + VERSION + ")/(0|[1-9]\\d{0,4})/(.+)");

  public static Optional<MatrixPartKey> parse(String key) {
    Matcher form = FORM.matcher(key);
    return form.matches()
        ? Optional.of(
            new MatrixPartKey(form.group(1), Integer.parseInt(form.group(2)), form.group(3)))
        : Optional.empty();
  }

  @Override
  public String toString() {
    return PREFIX + version + "/" + index + "/" + generatorId;
  }
}
