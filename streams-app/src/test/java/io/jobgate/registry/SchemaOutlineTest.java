package io.jobgate.registry;

import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.ndd.Job;
import io.jobgate.testing.Apicurio;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchemaOutlineTest {
  private static Optional<String> mismatch(String schema, Integer... indexes) {
    return SchemaOutline.ofFile(schema)
        .orElseThrow()
        .mismatch(List.of(indexes), Job.getDescriptor());
  }

  @Test
  void shouldFindTheJobInEitherFormOfNddsFile() {
    for (String schema :
        List.of(
            Apicurio.proto("ndd/ndd.proto"),
            Base64.getEncoder()
                .encodeToString(Job.getDescriptor().getFile().toProto().toByteArray()))) {
      assertThat(mismatch(schema, 7)).isEmpty();
      assertThat(mismatch(schema, 7, 1)).hasValue("the record is a \"NDD.Job.Task\"");
      assertThat(mismatch(schema, 99)).hasValue("it has no message at the indexes [99]");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true  | enum E { A = 0; } message Job { string id = 1; oneof task { T dropoff_task = 3; } }",
        "true  | message Order { string id = 1; float penalty = 4; P profile = 6; string note = 20; }",
        "false | message Job { string id = 1; string title = 2; int32 salary = 3; }",
        "false | message Customer { string id = 1; }"
      })
  void shouldTellACopyFromAnotherMessage(boolean isJob, String messages) {
    assertThat(mismatch("syntax = \"proto3\"; package acme; " + messages, 0).isEmpty())
        .isEqualTo(isJob);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"string\"", "{\"type\": \"record\", \"name\": \"Job\"}"})
  void shouldNotTakeAvroForProtobuf(String schema) {
    assertThat(SchemaOutline.ofFile(schema)).isEmpty();
  }
}
