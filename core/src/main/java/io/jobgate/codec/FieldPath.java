package io.jobgate.codec;

import java.util.Arrays;

/**
 * The field that a reader has reached. Its path is built as a string only when a finding needs it.
 */
final class FieldPath {
  /** NDD has no recursive message; a SolveRequest nests deepest. */
  private static final int DEEPEST = 8;

  private final FieldSchema[] fields = new FieldSchema[DEEPEST];
  private final int[] indexes = new int[DEEPEST];
  private final int[] itemCounts = new int[DEEPEST * MessageSchema.FIELD_NUMBERS];
  private int depth;

  /** Steps into the field or, for a list, into its next item. */
  void enter(FieldSchema field) {
    fields[depth] = field;
    indexes[depth] =
        field.repeated() ? itemCounts[depth * MessageSchema.FIELD_NUMBERS + field.number()]++ : -1;
    depth++;
    if (field.kind() == FieldSchema.Kind.MESSAGE) {
      Arrays.fill(
          itemCounts,
          depth * MessageSchema.FIELD_NUMBERS,
          (depth + 1) * MessageSchema.FIELD_NUMBERS,
          0);
    }
  }

  void leave() {
    depth--;
  }

  boolean isWithin(String fieldName) {
    for (int i = 0; i < depth; i++) {
      if (fields[i].name().equals(fieldName)) {
        return true;
      }
    }
    return false;
  }

  int depth() {
    return depth;
  }

  String path() {
    var path = new StringBuilder();
    for (int i = 0; i < depth; i++) {
      path.append(i == 0 ? "" : ".").append(fields[i].name());
      if (indexes[i] >= 0) {
        path.append('[').append(indexes[i]).append(']');
      }
    }
    return path.toString();
  }

  String path(String field) {
    return depth == 0 ? field : path() + "." + field;
  }
}
