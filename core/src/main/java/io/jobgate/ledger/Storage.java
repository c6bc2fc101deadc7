package io.jobgate.ledger;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A sorted map of bytes, which changes atomically with the ledger's effects. */
public interface Storage {
  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /**
   * Visits keys from {@code from} up to but not including {@code to}, while the visitor says true.
   */
  void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor);
}
