package io.jobgate.codec;

import static io.jobgate.testing.Jobs.job;
import static io.jobgate.testing.Jobs.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.TextFormat;
import io.jobgate.check.Verdict;
import io.jobgate.finding.Limits;
import io.jobgate.finding.Report;
import io.jobgate.ndd.Job;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Verdicts;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class MessageReaderTest {
  private static final Job JOB = job().dropoff(Jobs.quantity("time", 10)).proto();
  private static final String TEXT = TextFormat.printer().printToString(JOB);

  private static byte[] binary(String hexBefore, Job job, String hexAfter) {
    return HexFormat.of()
        .parseHex(hexBefore + HexFormat.of().formatHex(job.toByteArray()) + hexAfter);
  }

  static Stream<byte[]> spellings() {
    String plain = job().dropoff(Jobs.quantity("time", 10)).toString();
    return Stream.of(
        JOB.toByteArray(),
        binary("000000002a020e", JOB, ""),
        binary("000000002a00", JOB, ""),
        binary("01" + "ab".repeat(16) + "020e", JOB, ""),
        TEXT.getBytes(UTF_8),
        "# note\r\nid: '\\152' dropoffTask: <taskId: 'j' \":\\x64\", locationId: 'shop'; attributes: [{dimensionId: 'time' quantity: 10f}]> penalty: 0x186A0 profile {frequencyType: 7}"
            .getBytes(UTF_8),
        ("\ufeff" + plain).getBytes(UTF_8),
        ("\ufeff" + TEXT).getBytes(UTF_16LE),
        plain.getBytes(UTF_16LE),
        plain.getBytes(UTF_16BE),
        json("\n/* a */ {'ID':'j','pickup_task':null,'Dropoff_Task':{'task_id':'j:d','locationid':'shop','attributes':{'dimensionId':'time','quantity':' 1e1 '}}, // b\n'penalty':'100000','profile':{'frequencyType':'once_a_week',},}")
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void shouldReadTheSameJob(byte[] value) {
    Verdict verdict = Verdicts.of(value);

    assertThat(verdict.report()).isEqualTo(Report.CLEAN);
    assertThat(Verdicts.validated(verdict).getJob()).isEqualTo(JOB);
  }

  @Test
  void shouldReadBinaryWhateverItsIdMakesItLookLike() {
    for (int length = 1; length < 140; length++) {
      for (String start : List.of("{\"id\":", "id: \"", "#", "[")) {
        Job job = JOB.toBuilder().setId((start + "x".repeat(length)).substring(0, length)).build();
        assertThat(Verdicts.validated(Verdicts.of(job.toByteArray())).getJob()).isEqualTo(job);
      }
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("", "EMPTY_MESSAGE", "no bytes"),
        arguments(" \n", "UNREADABLE", "white space"),
        arguments("<job/>", "UNREADABLE", "XML"),
        arguments("id,penalty,place\n1,2,3", "UNREADABLE", "CSV"),
        arguments(Base64.getEncoder().encodeToString(JOB.toByteArray()), "UNREADABLE", "base64"),
        arguments(HexFormat.of().parseHex("1f8b0800"), "UNREADABLE", "gzip"),
        arguments("hi", "UNREADABLE", "plain text"),
        arguments("{\"id\": \"j", "UNREADABLE", "cut short"),
        arguments("{\n\"id\" 1}", "UNREADABLE", "line 2, column 6"),
        arguments(job() + "{}", "UNREADABLE", "more follows"),
        arguments("[" + job() + "]", "UNREADABLE", "array"),
        arguments(TEXT + "vehicleRelations {", "UNREADABLE", "cut short"),
        arguments(Arrays.copyOf(JOB.toByteArray(), 12), "UNREADABLE", "cut short"),
        arguments(HexFormat.of().parseHex("00000000017b7d"), "UNREADABLE", "Confluent frame"),
        arguments(job().with("x", "[".repeat(70) + "]".repeat(70)), "TOO_LARGE", "64 levels"),
        arguments(TEXT + "x {".repeat(70), "TOO_LARGE", "64 levels"),
        arguments(binary("", JOB, "7b".repeat(70)), "TOO_LARGE", "64 levels"),
        arguments(job() + " ".repeat(Limits.VALUE_BYTES), "TOO_LARGE", "921,600"),
        arguments(
            job().relation("EXCLUSIVE", "v".repeat(Limits.JOB_BYTES)), "TOO_LARGE", "262,144"),
        arguments(
            job().dropoff(Jobs.windows("{'end':5}")),
            "REQUIRED_FIELD_MISSING dropoffTask.attributes[0].windows[0].start",
            "proto3 writers omit zeros"),
        arguments(
            job().with("penalty", "'1,500'"), "WRONG_FIELD_TYPE penalty", "thousands or decimals"),
        arguments(job().with("penalty", "[1]"), "WRONG_FIELD_TYPE penalty", "a list"),
        arguments(job().with("id", "1.5"), "WRONG_FIELD_TYPE id", "in quotes"),
        arguments(
            binary("", JOB.toBuilder().clearPenalty().buildPartial(), "210000000000001440"),
            "WRONG_FIELD_TYPE penalty",
            "double"),
        arguments(
            job().frequency("ONCE_A_WEAK"),
            "UNKNOWN_ENUM_VALUE profile.frequencyType",
            "did you mean ONCE_A_WEEK?"),
        arguments(
            binary("", JOB.toBuilder().clearProfile().buildPartial(), "3202082a"),
            "UNKNOWN_ENUM_VALUE profile.frequencyType",
            "42"),
        arguments(
            job().with("vehicle_relation", "{}"),
            "UNKNOWN_FIELD vehicle_relation",
            "did you mean vehicleRelations?"),
        arguments(job().with("Penalty", "-1"), "FIELD_REPEATED penalty", "twice"),
        arguments(TEXT + "penalty: 5", "FIELD_REPEATED penalty", "twice"),
        arguments(
            job().at("café").toString().getBytes(ISO_8859_1),
            "INVALID_UTF8 dropoffTask.locationId",
            "caf\\xe9"),
        arguments(job().at("\\ud800"), "INVALID_UTF8 dropoffTask.locationId", "ud800"),
        arguments(
            TEXT.replace("shop", "caf\\351"), "INVALID_UTF8 dropoffTask.locationId", "caf\\xe9"),
        arguments(
            JOB.toBuilder().setIdBytes(ByteString.fromHex("e9")).build().toByteArray(),
            "INVALID_UTF8 id",
            "\\xe9"),
        arguments(job().with("penalty", "1e39"), "NOT_FINITE penalty", "1e39"),
        arguments(job().with("penalty", "NaN"), "NOT_FINITE penalty", "NaN"),
        arguments(binary("", JOB, "7801"), "UNKNOWN_FIELD_NUMBER", "15"));
  }

  @ParameterizedTest(name = "{1}: {2}")
  @MethodSource("faults")
  void shouldNameTheFault(Object value, String finding, String words) {
    Report report =
        (value instanceof byte[] bytes ? Verdicts.of(bytes) : Verdicts.of(value)).report();

    assertThat(Jobs.codesAndPaths(report)).containsExactly(finding);
    assertThat(report.findings().get(0).getMessage() + report.findings().get(0).getFix())
        .contains(words);
  }

  @Test
  void shouldKeepFieldsOfANewerSchema() {
    byte[] newer = binary("", JOB, "7801");

    assertThat(Verdicts.validated(Verdicts.of(newer)).getJob().toByteArray()).isEqualTo(newer);
  }

  @Test
  void shouldLetTheContentTypeDecide() {
    assertThat(
            Verdicts.of(new Payload(job().bytes(), "application/x-protobuf", null))
                .report()
                .errorCodes())
        .containsExactly("UNREADABLE");
    assertThat(
            Verdicts.of(new Payload(JOB.toByteArray(), "application/json", null))
                .report()
                .errorCodes())
        .containsExactly("UNREADABLE");
    assertThat(Verdicts.of(new Payload(job().bytes(), "application/octet-stream", null)).status())
        .isEqualTo("accepted");
    assertThat(
            Verdicts.validated(
                    Verdicts.of(
                        new Payload(
                            job("café").toString().getBytes(ISO_8859_1),
                            "Application/JSON; charset=ISO-8859-1",
                            null)))
                .getJob()
                .getId())
        .isEqualTo("café");
  }
}
