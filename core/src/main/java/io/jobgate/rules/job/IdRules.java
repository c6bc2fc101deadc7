package io.jobgate.rules.job;

import static io.jobgate.finding.MessageText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.finding.Findings;
import io.jobgate.finding.Limits;
import io.jobgate.finding.MessageText;
import io.jobgate.finding.Rule;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Rules on a single id and on lists of vehicle ids. */
public final class IdRules {
  private IdRules() {}

  public static void check(String id, String noun, Supplier<String> path, Findings findings) {
    if (isPlain(id)) {
      return;
    }
    if (isTooLong(id)) {
      findings.add(
          Rule.TOO_LARGE,
          path.get(),
          noun
              + " id has "
              + MessageText.pastLimit(id.getBytes(UTF_8).length, "byte", Limits.ID_BYTES),
          "use a shorter id");
    } else if (isBlank(id)) {
      findings.add(
          Rule.ID_BLANK,
          path.get(),
          noun + (id.isEmpty() ? " id is empty" : " id " + quote(id) + " is only white space"));
    } else if (isPadding(id.charAt(0)) || isPadding(id.charAt(id.length() - 1))) {
      findings.add(
          Rule.ID_STRAY_CHARACTERS,
          path.get(),
          noun + " id " + quote(id) + " has white space at an end");
    } else if (id.chars().anyMatch(Character::isISOControl)) {
      findings.add(
          Rule.ID_STRAY_CHARACTERS,
          path.get(),
          noun + " id " + quote(id) + " has a control character");
    }
  }

  static void checkVehicleIds(List<String> ids, Supplier<String> path, Findings findings) {
    if (ids.size() > Limits.VEHICLE_IDS) {
      findings.add(
          Rule.TOO_LARGE,
          path.get(),
          "list has " + MessageText.pastLimit(ids.size(), "vehicle id", Limits.VEHICLE_IDS));
      return;
    }
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < ids.size(); i++) {
      int index = i;
      String id = ids.get(i);
      Supplier<String> itemPath = () -> path.get() + "[" + index + "]";
      check(id, "vehicle", itemPath, findings);
      if (!seen.add(id) && !isBlank(id)) {
        findings.add(
            Rule.DUPLICATE_ENTRY,
            itemPath.get(),
            "vehicle " + quote(id) + " is already in the list");
      }
    }
  }

  /** Whether the id can name a job, in a key or a header. */
  public static boolean isUsable(String id) {
    return !isBlank(id) && !isTooLong(id);
  }

  static boolean isBlank(String id) {
    for (int i = 0; i < id.length(); i++) {
      if (!isSpace(id.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  /** Short, visible ASCII: nearly every id, and no rule objects to it. */
  private static boolean isPlain(String id) {
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (c <= ' ' || c > '~') {
        return false;
      }
    }
    return !id.isEmpty() && id.length() <= Limits.ID_BYTES;
  }

  private static boolean isTooLong(String id) {
    return id.length() * 3L > Limits.ID_BYTES && id.getBytes(UTF_8).length > Limits.ID_BYTES;
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
  }

  /** Includes the zero-width space and the byte-order mark, which pasting and exports leave. */
  private static boolean isPadding(char c) {
    return isSpace(c) || c == 0x200b || c == 0xfeff;
  }
}
