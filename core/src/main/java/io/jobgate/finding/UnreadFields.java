package io.jobgate.finding;

import java.util.HashSet;
import java.util.Set;

/** The paths of fields that could not be read, with look-ups that do not grow with their number. */
final class UnreadFields {
  private final Set<String> paths = new HashSet<>();
  private final Set<String> parents = new HashSet<>();

  void add(String path) {
    paths.add(path);
    String parent = Findings.parentOf(path);
    while (!parent.isEmpty() && parents.add(parent)) {
      parent = Findings.parentOf(parent);
    }
  }

  boolean covers(String path) {
    for (String each = path; !each.isEmpty(); each = Findings.parentOf(each)) {
      if (paths.contains(each)) {
        return true;
      }
    }
    return false;
  }

  boolean touches(String path) {
    return parents.contains(path) || covers(path);
  }
}
