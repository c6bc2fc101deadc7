package io.jobgate.codec;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import io.jobgate.ndd.Job;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message type as plain tables, so that reading needs no reflection. */
public final class Shape {
  /** NDD's field numbers are small, which lets them index arrays and bit masks. */
  static final int FIELD_NUMBERS = 16;

  public static final Shape JOB = new Shape(Job.getDescriptor());

  private final String name;
  private final @Nullable Slot[] byNumber = new Slot[FIELD_NUMBERS];
  private final byte[][] namesByNumber = new byte[FIELD_NUMBERS][0];
  private final Map<String, Slot> byName = new LinkedHashMap<>();
  private final Map<String, Slot> byFoldedName = new HashMap<>();

  private Shape(Descriptor type) {
    name = type.getName();
    for (FieldDescriptor field : type.getFields()) {
      Slot slot = Slot.of(field);
      byNumber[slot.number()] = slot;
      namesByNumber[slot.number()] = slot.name().getBytes(US_ASCII);
      byName.put(slot.name(), slot);
      byFoldedName.put(fold(slot.name()), slot);
    }
  }

  public static Shape of(Descriptor type) {
    return type.equals(Job.getDescriptor()) ? JOB : new Shape(type);
  }

  /** Drops what writers disagree on: letter case and underscores. */
  static String fold(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }

  String name() {
    return name;
  }

  Set<String> fieldNames() {
    return byName.keySet();
  }

  @Nullable Slot field(int number) {
    return number < FIELD_NUMBERS ? byNumber[number] : null;
  }

  public @Nullable Slot field(String written) {
    Slot exact = byName.get(written);
    return exact != null ? exact : byFoldedName.get(fold(written));
  }

  /** The field whose name is exactly these bytes. */
  @Nullable Slot field(byte[] text, int start, int end) {
    for (int number = 1; number < FIELD_NUMBERS; number++) {
      byte[] candidate = namesByNumber[number];
      if (candidate.length == end - start
          && Arrays.equals(candidate, 0, candidate.length, text, start, end)) {
        return byNumber[number];
      }
    }
    return null;
  }
}
