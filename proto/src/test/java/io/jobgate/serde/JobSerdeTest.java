package io.jobgate.serde;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jobgate.ndd.Job;
import io.jobgate.ndd.Profile;
import java.util.HexFormat;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobSerdeTest {
  private static final Job JOB =
      Job.newBuilder()
          .setId("j")
          .setPenalty(1)
          .setProfile(Profile.newBuilder().setFrequencyType(Profile.eFrequency.ONCE_A_WEEK))
          .build();

  private final JobSerde serde = new JobSerde();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "000000000100",
        "0000000001020e",
        "0000000001040e02",
        "0100112233445566778899aabbccddeeff020e"
      })
  void shouldReadPlainAndFramedValues(String frame) {
    byte[] value =
        HexFormat.of().parseHex(frame + HexFormat.of().formatHex(serde.serialize("t", JOB)));

    assertThat(serde.deserialize("t", value)).isEqualTo(JOB);
  }

  @Test
  void shouldPassTombstonesThrough() {
    assertThat(serde.serialize("t", null)).isNull();
    assertThat(serde.deserialize("t", null)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000", "0a05", "0a016a"})
  void shouldNameTheTopicOfAValueThatIsNoWholeJob(String hex) {
    assertThatThrownBy(() -> serde.deserialize("jobs", HexFormat.of().parseHex(hex)))
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("jobs");
  }
}
