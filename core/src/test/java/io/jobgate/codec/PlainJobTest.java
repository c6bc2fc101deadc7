package io.jobgate.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Job;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.RandomJobs;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainJobTest {
  private final Random random = new Random(1);
  private final RandomJobs jobs = new RandomJobs(random);
  private final MessageReader<Job> general =
      new MessageReader<>(Job.parser(), Job.getDescriptor(), null);

  @Test
  void shouldTakeEveryJobOfWhichReadingReportsNothing() {
    int clean = 0;
    for (int i = 0; i < 5000; i++) {
      Payload payload = Payload.of(jobs.next().toByteArray());
      var findings = new Findings(Policy.DEFAULT);
      general.read(payload, findings);

      assertThat(isTakenAndAgrees(payload)).isEqualTo(findings.report().equals(Report.CLEAN));
      clean += findings.hasErrors() ? 0 : 1;
    }
    assertThat(clean).isBetween(1000, 4900);
  }

  @Test
  void shouldGiveWhatTheGeneralReaderDoesOrNothingForDamagedBytes() {
    int taken = 0;
    for (int i = 0; i < 60_000; i++) {
      // One after another, protobuf merges two messages.
      byte[] value =
          jobs.next()
              .toByteString()
              .concat(i % 10 == 0 ? jobs.next().toByteString() : ByteString.EMPTY)
              .toByteArray();
      for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
        value[random.nextInt(value.length)] =
            (byte) random.nextInt(random.nextBoolean() ? 56 : 256);
      }
      taken += isTakenAndAgrees(Payload.of(value)) ? 1 : 0;
    }
    assertThat(taken).isBetween(3000, 57_000);
  }

  @Test
  void shouldTakeAFrameAndPackedDays() {
    Job job = Jobs.job().proto().toBuilder().clearProfile().buildPartial();
    byte[] value =
        HexFormat.of()
            .parseHex(
                "0000000007020e"
                    + HexFormat.of().formatHex(job.toByteArray())
                    + "320a08001206120400010001");

    assertThat(isTakenAndAgrees(Payload.of(value))).isTrue();
    assertThat(
            PlainJob.read(value, ContentType.of(null))
                .message()
                .getProfile()
                .getAllowableCycles(0)
                .getVisitProfileList())
        .containsExactly(false, true, false, true);
  }

  @ParameterizedTest
  @CsvSource({
    "application/json, true, false",
    "application/octet-stream, true, true",
    "application/json; charset=iso-8859-1, false, false",
    "application/x-protobuf, false, true",
    "text/x-protobuf, false, false"
  })
  void shouldHeedTheContentType(String contentType, boolean takesJson, boolean takesBinary) {
    Job job = Jobs.job("é").proto();

    assertThat(isTakenAndAgrees(new Payload(Json.pretty(job).getBytes(UTF_8), contentType, null)))
        .isEqualTo(takesJson);
    assertThat(isTakenAndAgrees(new Payload(job.toByteArray(), contentType, null)))
        .isEqualTo(takesBinary);
  }

  private boolean isTakenAndAgrees(Payload payload) {
    Reading<Job> fast = PlainJob.read(payload.value(), ContentType.of(payload.contentType()));
    if (fast != null) {
      var findings = new Findings(Policy.DEFAULT);
      String input = HexFormat.of().formatHex(payload.value());
      assertThat(fast).as(input).isEqualTo(general.read(payload, findings));
      assertThat(findings.report()).as(input).isEqualTo(Report.CLEAN);
    }
    return fast != null;
  }
}
