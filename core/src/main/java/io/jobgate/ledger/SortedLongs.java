package io.jobgate.ledger;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A sorted set of non-negative longs, at about 9 bytes each where a TreeSet takes 56. */
final class SortedLongs {
  static final long NONE = -1;

  private static final int LONGEST_CHUNK = 256;

  /** Each chunk is sorted, is never empty, and is filed under its first value. */
  private final NavigableMap<Long, long[]> chunks = new TreeMap<>();

  void set(long value, boolean present) {
    Map.Entry<Long, long[]> floor = chunks.floorEntry(value);
    Map.Entry<Long, long[]> entry = floor != null ? floor : chunks.firstEntry();
    long[] chunk = entry == null ? new long[0] : entry.getValue();
    int index = Arrays.binarySearch(chunk, value);
    if (present == (index >= 0)) {
      return;
    }
    long[] changed = Arrays.copyOf(chunk, chunk.length + (present ? 1 : -1));
    if (present) {
      int place = -index - 1;
      System.arraycopy(chunk, place, changed, place + 1, chunk.length - place);
      changed[place] = value;
    } else {
      System.arraycopy(chunk, index + 1, changed, index, changed.length - index);
    }
    if (entry != null) {
      chunks.remove(entry.getKey());
    }
    file(changed);
  }

  /** The least value at or above {@code from}, or {@link #NONE}. */
  long ceiling(long from) {
    Map.Entry<Long, long[]> floor = chunks.floorEntry(from);
    if (floor != null) {
      long[] chunk = floor.getValue();
      int index = Arrays.binarySearch(chunk, from);
      int place = index >= 0 ? index : -index - 1;
      if (place < chunk.length) {
        return chunk[place];
      }
    }
    Long next = chunks.higherKey(from);
    return next == null ? NONE : next;
  }

  private void file(long[] chunk) {
    if (chunk.length > LONGEST_CHUNK) {
      file(Arrays.copyOfRange(chunk, 0, chunk.length / 2));
      file(Arrays.copyOfRange(chunk, chunk.length / 2, chunk.length));
    } else if (chunk.length > 0) {
      chunks.put(chunk[0], chunk);
    }
  }
}
