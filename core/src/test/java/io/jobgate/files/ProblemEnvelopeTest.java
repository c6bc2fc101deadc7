package io.jobgate.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.CodedOutputStream;
import io.jobgate.check.JobChecker;
import io.jobgate.codec.Json;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.ndd.SolveRequest;
import io.jobgate.testing.Jobs;
import io.jobgate.testing.Plans;
import io.jobgate.testing.Verdicts;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ProblemEnvelopeTest {
  private static final String NDD = "ndd-cmibu6krtqja";
  private static final SolveRequest REQUEST =
      SolveRequest.newBuilder()
          .setModel(
              Plans.model("'dimensions':" + Plans.DIMENSIONS).toBuilder()
                  .addJobs(Jobs.job("inner").proto()))
          .build();
  private static final SolveRequest BY_ID =
      SolveRequest.newBuilder()
          .setModelID("m-1")
          .setSolveType(SolveRequest.SolveType.Evaluate)
          .build();

  private static byte[] envelope(String type, Integer subType, SolveRequest request)
      throws IOException {
    var bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    out.writeString(1, type);
    if (subType != null) {
      out.writeEnum(2, subType);
    }
    out.writeMessage(3, request);
    out.flush();
    return bytes.toByteArray();
  }

  static Stream<Arguments> files() throws IOException {
    return Stream.of(
        arguments(envelope(NDD, 0, REQUEST), "inner"),
        arguments(envelope(NDD, null, REQUEST), "inner"),
        arguments(envelope("tsp-mcvfz472gty6", 0, REQUEST), "\"tsp-mcvfz472gty6\""),
        arguments(envelope(NDD, 1, REQUEST), "solver's output"),
        arguments(envelope(NDD, 0, BY_ID), "holds no model"),
        arguments(BY_ID.toByteArray(), "holds no model"),
        arguments(BY_ID.toString().getBytes(UTF_8), "holds no model"),
        arguments(Json.pretty(BY_ID).getBytes(UTF_8), "holds no model"),
        arguments(Jobs.job(NDD).proto().toByteArray(), NDD));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("files")
  void shouldGiveTheJobOrSayWhatTheFileHoldsInstead(byte[] file, String expected)
      throws IOException {
    List<String> seen = new ArrayList<>();
    JobFile.read(
        new ByteArrayInputStream(file),
        Policy.DEFAULT,
        new JobFile.Visitor() {
          @Override
          public void model(ModelFile model) {
            assertThat(model.findings().hasErrors()).isFalse();
          }

          @Override
          public void job(FileEntry job) {
            Report report =
                job.problem() != null ? job.problem() : Verdicts.of(job.value()).report();
            seen.add(
                report.errorCodes().isEmpty()
                    ? JobChecker.jobIdIn(job.value())
                    : report.headline());
          }
        });
    assertThat(seen).singleElement().asString().contains(expected);
  }
}
