package io.jobgate.plan;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Caches results that many jobs share. The keys come from users' jobs, so the size is bounded: a
 * full cache is cleared.
 */
final class BoundedCache<K, V> {
  private static final int MOST = 256;

  private final Map<K, V> results = new ConcurrentHashMap<>();

  V get(K key, Function<K, V> compute) {
    V result = results.get(key);
    if (result == null) {
      if (results.size() >= MOST) {
        results.clear();
      }
      result = compute.apply(key);
      results.put(key, result);
    }
    return result;
  }

  void clear() {
    results.clear();
  }
}
