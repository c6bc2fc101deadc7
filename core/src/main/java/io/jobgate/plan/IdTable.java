package io.jobgate.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A map from ids to a few bytes. Jobs name locations at random, so each object that a look-up
 * touches is a cache miss: a HashMap has five on the way, and this has two.
 */
final class IdTable {
  /** An entry is the id's length, the id in UTF-8, and the value. */
  private static final int LENGTH = Short.BYTES;

  private byte[][] entries = new byte[16][];
  private int size;

  boolean contains(String id) {
    return entries[slotOf(id.getBytes(UTF_8))] != null;
  }

  byte @Nullable [] get(String id) {
    byte[] entry = entries[slotOf(id.getBytes(UTF_8))];
    return entry == null ? null : Arrays.copyOfRange(entry, endOfId(entry), entry.length);
  }

  /** Null removes the id. */
  void set(String id, byte @Nullable [] value) {
    byte[] key = id.getBytes(UTF_8);
    int slot = slotOf(key);
    size += Boolean.compare(value != null, entries[slot] != null);
    entries[slot] =
        value == null
            ? null
            : ByteBuffer.allocate(LENGTH + key.length + value.length)
                .putShort((short) key.length)
                .put(key)
                .put(value)
                .array();
    // An entry that had to probe past this slot must not be cut off by the gap.
    for (int next = after(slot); value == null && entries[next] != null; next = after(next)) {
      byte[] displaced = entries[next];
      entries[next] = null;
      place(displaced);
    }
    if (size > entries.length / 2) {
      List<byte[]> all = all().toList();
      entries = new byte[2 * entries.length][];
      all.forEach(this::place);
    }
  }

  List<String> ids() {
    return all().map(entry -> new String(entry, LENGTH, endOfId(entry) - LENGTH, UTF_8)).toList();
  }

  private Stream<byte[]> all() {
    return Arrays.stream(entries).filter(Objects::nonNull);
  }

  private void place(byte[] entry) {
    entries[slotOf(Arrays.copyOfRange(entry, LENGTH, endOfId(entry)))] = entry;
  }

  /** The id's slot, or the free one where it would go. */
  private int slotOf(byte[] id) {
    int hash = 0;
    for (byte each : id) {
      hash = (hash ^ each) * 0x9e3779b1;
    }
    int slot = (hash ^ (hash >>> 15)) & (entries.length - 1);
    for (byte[] entry = entries[slot];
        entry != null && !Arrays.equals(entry, LENGTH, endOfId(entry), id, 0, id.length);
        entry = entries[slot]) {
      slot = after(slot);
    }
    return slot;
  }

  private int after(int slot) {
    return (slot + 1) & (entries.length - 1);
  }

  private static int endOfId(byte[] entry) {
    return LENGTH + ((entry[0] & 0xff) << 8 | (entry[1] & 0xff));
  }
}
