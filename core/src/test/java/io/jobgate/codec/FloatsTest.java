package io.jobgate.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FloatsTest {
  @Test
  void shouldGiveWhatTheJdkDoes() {
    var random = new Random(1);
    for (int i = 0; i < 200_000; i++) {
      var text =
          new StringBuilder(
              String.format(Locale.ROOT, "%09d", random.nextInt(1_000_000_000))
                  .substring(random.nextInt(9)));
      if (random.nextBoolean()) {
        text.insert(random.nextInt(text.length() + 1), '.');
      }
      String decimal =
          List.of("", "-", "+").get(random.nextInt(3))
              + text
              + (random.nextInt(9) == 0 ? "e-2" : "");

      assertThat(Float.floatToRawIntBits(Floats.parse(decimal)))
          .as(decimal)
          .isEqualTo(Float.floatToRawIntBits(Float.parseFloat(decimal)));
    }
  }
}
