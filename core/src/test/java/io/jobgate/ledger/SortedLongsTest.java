package io.jobgate.ledger;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class SortedLongsTest {
  @Test
  void shouldAgreeWithATreeSetWhileItFillsAndEmpties() {
    var random = new Random(1);
    var set = new SortedLongs();
    var expected = new TreeSet<Long>();
    for (int percentAdded : new int[] {90, 0, 50}) {
      for (int step = 0; step < 20_000; step++) {
        long value = random.nextInt(2000);
        boolean present = random.nextInt(100) < percentAdded;
        set.set(value, present);
        if (present) {
          expected.add(value);
        } else {
          expected.remove(value);
        }

        long from = random.nextInt(2001);
        assertThat(set.ceiling(from))
            .isEqualTo(requireNonNullElse(expected.ceiling(from), SortedLongs.NONE));
      }
    }
  }
}
