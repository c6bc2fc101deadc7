package io.jobgate.plan;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.v1.Visits;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PatternsTest {
  @Test
  void shouldEncodeAsProtobufsBuildersDo() {
    var random = new Random(1);
    for (int i = 0; i < 2000; i++) {
      int perPeriod = random.nextInt(200);
      List<BitSet> patterns = Stream.generate(() -> days(random)).limit(random.nextInt(4)).toList();
      Visits.Builder plain = Visits.newBuilder().setPerPeriod(perPeriod);
      patterns.forEach(
          days -> plain.addDayPatternsBuilder().addAllDays(days.stream().boxed().toList()));

      assertThat(Patterns.of(perPeriod, patterns))
          .usingRecursiveComparison()
          .isEqualTo(Patterns.of(plain.build()));
    }
  }

  private static BitSet days(Random random) {
    var days = new BitSet();
    random.ints(random.nextInt(5) * random.nextLong(40), 0, 366).forEach(days::set);
    return days;
  }
}
