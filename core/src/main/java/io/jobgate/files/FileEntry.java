package io.jobgate.files;

import static io.jobgate.finding.MessageText.plural;

import io.jobgate.finding.Limits;
import io.jobgate.finding.Report;
import io.jobgate.finding.Rule;
import org.jspecify.annotations.Nullable;

/**
 * One job of a file, as bytes that can be checked or sent.
 *
 * @param number its first line in a text file, or its place among binary jobs; 0 for a lone binary
 *     job
 * @param column how many bytes of its first line come before it
 * @param problem set where the file itself is at fault, and there is no whole value
 */
public record FileEntry(long number, int column, byte[] value, @Nullable Report problem) {
  static FileEntry of(long number, int column, byte[] value) {
    return new FileEntry(number, column, value, null);
  }

  static FileEntry broken(long number, Rule rule, String message, String fix) {
    return new FileEntry(number, 0, new byte[0], Report.of(rule, "", message, fix));
  }

  static FileEntry tooLarge(long number, String consequence) {
    return broken(
        number,
        Rule.TOO_LARGE,
        "job is far past the limit of " + plural(Limits.VALUE_BYTES, "byte") + consequence,
        Rule.TOO_LARGE.fix());
  }
}
