package io.jobgate.deadletter.query;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/**
 * Numbers the values that many rows share. Users can make endless distinct ones, so it has a limit.
 */
final class Dictionary<T> {
  private final Map<T, Integer> numbers = new HashMap<>();
  private final List<T> values = new ArrayList<>();
  private final ToIntFunction<T> weight;
  private final UnaryOperator<T> coarsen;
  private long room;

  /** Once their weights add up to {@code room}, new values are kept only in their coarse form. */
  Dictionary(int room, ToIntFunction<T> weight, UnaryOperator<T> coarsen) {
    this.room = room;
    this.weight = weight;
    this.coarsen = coarsen;
  }

  int numberOf(T value) {
    Integer known = numbers.get(value);
    return known != null
        ? known
        : numbers.computeIfAbsent(room > 0 ? value : coarsen.apply(value), this::add);
  }

  T get(int number) {
    return values.get(number);
  }

  int size() {
    return values.size();
  }

  private int add(T value) {
    room -= weight.applyAsInt(value);
    values.add(value);
    return values.size() - 1;
  }
}
