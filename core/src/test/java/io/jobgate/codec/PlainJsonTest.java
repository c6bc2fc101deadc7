package io.jobgate.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Job;
import io.jobgate.testing.RandomJobs;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainJsonTest {
  private static final byte[] EDITS =
      "{}[]\",:\\ \n\t-+.eE0123456789tfn/#\0\u001fé".getBytes(UTF_8);

  private final Random random = new Random(1);
  private final RandomJobs jobs = new RandomJobs(random);

  @Test
  void shouldGiveWhatTheGeneralReaderDoesOrNothing() throws Unreadable {
    int taken = 0;
    for (int i = 0; i < 30_000; i++) {
      Job job = jobs.next();
      byte[] json = (i % 2 == 0 ? Json.pretty(job) : Json.line(Json.message(job))).getBytes(UTF_8);
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        json = edited(json);
      }
      taken += isTakenAndAgrees(Payload.of(json)) ? 1 : 0;
    }
    assertThat(taken).isBetween(3000, 27_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{ \"id\" : \"Zürich 🚚\" }\r\n",
        "{\"penalty\":-0}",
        "{\"penalty\":1.5E+3}",
        "{\"penalty\":0.1234567891}",
        "{\"profile\":{\"numVisits\":-3,\"allowableCycles\":[{\"visitProfile\":[true,false]},{}]}}",
        "{\"dropoffTask\":{\"attributes\":[],\"tripConstraints\":[\"LAST\"]}}"
      })
  void shouldTakePlainJson(String json) throws Unreadable {
    assertThat(isTakenAndAgrees(Payload.of(json.getBytes(UTF_8)))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"id\":\"a\",}",
        "{\"id\":\"a\"}{}",
        "{\"id\":\"a\",\"id\":\"b\"}",
        "{\"id\":\"a\\n\"}",
        "{\"id\":null}",
        "{\"ID\":\"a\"}",
        "{\"\":\"a\"}",
        "{\"penalty\":01}",
        "{\"penalty\":1.}",
        "{\"penalty\":1e39}",
        "{\"profile\":{\"numVisits\":1.0}}",
        "{\"profile\":{\"numVisits\":4294967296}}",
        "{\"profile\":{\"allowableCycles\":[{\"visitProfile\":[tru"
      })
  void shouldLeaveAllElseToTheGeneralReader(String json) {
    assertThat(PlainJson.transcribe(json.getBytes(UTF_8))).isNull();
  }

  private static boolean isTakenAndAgrees(Payload payload) throws Unreadable {
    byte[] fast = PlainJson.transcribe(payload.value());
    if (fast != null) {
      var findings = new Findings(Policy.DEFAULT);
      String json = Texts.show(payload.value());
      assertThat(fast)
          .as(json)
          .isEqualTo(Decoded.of(payload, MessageSchema.JOB, findings).binary().toByteArray());
      assertThat(findings.report()).as(json).isEqualTo(Report.CLEAN);
    }
    return fast != null;
  }

  /** One byte put in, taken out or replaced. */
  private byte[] edited(byte[] json) {
    ByteString whole = ByteString.copyFrom(json);
    int at = random.nextInt(json.length);
    return whole
        .substring(0, at)
        .concat(ByteString.copyFrom(EDITS, random.nextInt(EDITS.length), random.nextInt(2)))
        .concat(whole.substring(at + random.nextInt(2)))
        .toByteArray();
  }
}
