package io.jobgate.ledger;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/**
 * Keeps deleted keys, as RocksDB does until it compacts, and counts what scans pass over. Like a
 * Streams iterator, a scan stops only at a live key, even one beyond its range.
 */
final class TombstoneKeepingStorage implements Storage {
  private final NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
  long tombstonesScanned;
  long jobsScanned;

  @Override
  public byte[] get(byte[] key) {
    return entries.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    entries.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    entries.put(key, null);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    for (Map.Entry<byte[], byte[]> entry : entries.tailMap(from).entrySet()) {
      if (entry.getValue() == null) {
        tombstonesScanned++;
        continue;
      }
      if (Arrays.compareUnsigned(entry.getKey(), to) >= 0) {
        return;
      }
      jobsScanned += StoredCodec.decode(entry.getValue()).hasJob() ? 1 : 0;
      if (!visitor.test(entry.getKey(), entry.getValue())) {
        return;
      }
    }
  }
}
