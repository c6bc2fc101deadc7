package io.jobgate.check;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import com.google.protobuf.util.JsonFormat;
import io.jobgate.codec.Json;
import io.jobgate.ndd.Job;
import io.jobgate.testing.RandomJobs;
import io.jobgate.testing.Verdicts;
import io.jobgate.v1.ValidatedJob;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobCheckerPropertiesTest {
  private static List<byte[]> encodings(Job job) throws IOException {
    var framed = new ByteArrayOutputStream();
    framed.write(new byte[] {0, 0, 0, 0, 1, 2, 14});
    job.writeTo(framed);
    String json = JsonFormat.printer().print(job);
    return List.of(
        job.toByteArray(),
        framed.toByteArray(),
        json.getBytes(UTF_8),
        json.getBytes(UTF_16LE),
        TextFormat.printer().printToString(job).getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void shouldGiveOneJobTheSameVerdictInEveryFormat(long seed) throws IOException {
    var jobs = new RandomJobs(new Random(seed));
    Set<String> statuses = new HashSet<>();
    for (int i = 0; i < 500; i++) {
      Job job = jobs.next();
      Verdict expected = Verdicts.of(job.toByteArray());
      statuses.add(expected.status());
      for (byte[] value : encodings(job)) {
        assertThat(Json.line(Verdicts.of(value).toJson(null)))
            .as("%s", job)
            .isEqualTo(Json.line(expected.toJson(null)));
      }
    }
    assertThat(statuses).contains("accepted", "rejected");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void shouldGiveAnyBytesAVerdictThatExplainsItself(long seed) throws IOException {
    var random = new Random(seed);
    var jobs = new RandomJobs(random);
    for (int i = 0; i < 1000; i++) {
      for (byte[] whole : encodings(jobs.next())) {
        byte[] value = damage(whole, random);
        Verdict verdict = Verdicts.of(value);

        assertThat(Json.findingsLine(verdict.report().findings()))
            .isEqualTo(Json.line(Json.findings(verdict.report().findings())));
        String input = HexFormat.of().formatHex(value);
        assertThat(verdict.report().errorCodes()).as(input).doesNotContain("INTERNAL_ERROR");
        assertThat(verdict.report().errorCodes().isEmpty())
            .as(input)
            .isEqualTo(verdict instanceof Verdict.Accepted);
        assertThat(verdict.report().findings())
            .as(input)
            .noneMatch(
                finding ->
                    finding.getMessage().isBlank()
                        || finding.getFix().isBlank()
                        || finding.getMessage().chars().anyMatch(Character::isISOControl));
        if (verdict instanceof Verdict.Accepted accepted) {
          assertThat(ValidatedJob.parseFrom(accepted.encoded()).getTasksList()).isNotEmpty();
        }
      }
    }
  }

  private static byte[] damage(byte[] whole, Random random) {
    byte[] value =
        Arrays.copyOf(
            whole, random.nextInt(4) == 0 ? random.nextInt(whole.length + 1) : whole.length);
    if (random.nextInt(10) == 0) {
      random.nextBytes(value);
    }
    for (int i = random.nextInt(3); i >= 0 && value.length > 0; i--) {
      value[random.nextInt(value.length)] = (byte) random.nextInt(256);
    }
    return value;
  }
}
