package io.jobgate.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class IdTableTest {
  @Test
  void shouldBehaveAsAHashMapDoes() {
    var random = new Random(1);
    var table = new IdTable();
    Map<String, byte[]> plain = new HashMap<>();
    for (int i = 0; i < 50_000; i++) {
      String id = "é".repeat(random.nextInt(2) * 200) + random.nextInt(1 + i / 50);
      byte[] value = random.nextInt(3) == 0 ? null : new byte[random.nextInt(4)];
      assertThat(table.get(id)).isEqualTo(plain.get(id));
      assertThat(table.contains(id)).isEqualTo(plain.containsKey(id));
      table.set(id, value);
      plain.compute(id, (key, before) -> value);
    }
    assertThat(new HashSet<>(table.ids())).isEqualTo(plain.keySet());
  }
}
