package io.jobgate.plan;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Caches results that many jobs share. The keys come from users' jobs, so the size is bounded: a
 * full cache is cleared.
 */
final class BoundedCache<K, V> {
  private final Map<K, V> results = new ConcurrentHashMap<>();
  private final LongAdder misses = new LongAdder();
  private final int most;

  BoundedCache() {
    this(256);
  }

  BoundedCache(int most) {
    this.most = most;
  }

  @Nullable V peek(K key) {
    return results.get(key);
  }

  V get(K key, Function<K, V> compute) {
    V result = results.get(key);
    if (result == null) {
      if (results.size() >= most) {
        results.clear();
      }
      misses.increment();
      result = compute.apply(key);
      results.put(key, result);
    }
    return result;
  }

  long misses() {
    return misses.sum();
  }

  void clear() {
    results.clear();
  }
}
