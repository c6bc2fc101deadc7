package io.jobgate.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * Finds ids that resemble a mistyped one, without comparing it with all. A typo leaves either the
 * start or the end of an id intact, so the intended id is nearby when ids are sorted forwards or
 * backwards.
 */
final class SimilarIds {
  private static final int NEIGHBOURS = 4;

  private static final Comparator<String> FORWARDS =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

  private final Supplier<Collection<String>> ids;

  /** Sorted on first use, since most plans never need it. */
  private List<NavigableSet<String>> orders = List.of();

  SimilarIds(Supplier<Collection<String>> ids) {
    this.ids = ids;
  }

  synchronized void update(String id, boolean present) {
    for (NavigableSet<String> order : orders) {
      if (present) {
        order.add(id);
      } else {
        order.remove(id);
      }
    }
  }

  synchronized List<String> to(String id) {
    if (orders.isEmpty()) {
      orders = List.of(new TreeSet<>(FORWARDS), new TreeSet<>(SimilarIds::compareBackwards));
      orders.forEach(order -> order.addAll(ids.get()));
    }
    List<String> near = new ArrayList<>();
    for (NavigableSet<String> order : orders) {
      addFirst(order.tailSet(id.strip(), true).iterator(), near);
      addFirst(order.headSet(id.strip(), false).descendingIterator(), near);
    }
    return near;
  }

  /** Not a stream, which would count the whole view first. */
  private static void addFirst(Iterator<String> neighbours, List<String> near) {
    for (int i = 0; i < NEIGHBOURS && neighbours.hasNext(); i++) {
      near.add(neighbours.next());
    }
  }

  private static int compareBackwards(String one, String other) {
    for (int back = 1; back <= Math.min(one.length(), other.length()); back++) {
      int order =
          Character.compare(one.charAt(one.length() - back), other.charAt(other.length() - back));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(one.length(), other.length());
  }
}
