package io.jobgate.registry;

import static io.jobgate.registry.SchemaVersionTest.FIRST;
import static io.jobgate.testing.Jobs.job;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jobgate.codec.MessageReader;
import io.jobgate.deadletter.Input;
import io.jobgate.finding.Findings;
import io.jobgate.finding.Policy;
import io.jobgate.finding.Report;
import io.jobgate.registry.StubRegistry.Reply;
import io.jobgate.testing.Apicurio;
import io.jobgate.v1.Source;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Confluent's, Karapace's and Redpanda's ways, as their sources have them. */
@Timeout(120)
class OtherRegistriesTest {
  private static final String IMPORT = "ndd/ndd.proto";
  private static final String NDD = Apicurio.proto(IMPORT);
  private static final String OUTPUT = Apicurio.proto("jobgate/v1/validated_job.proto");

  @AutoClose private final StubRegistry stub = new StubRegistry();
  @AutoClose private Registry registry = connect(true);

  private Registry connect(boolean autoRegister) {
    return new Registry(new RegistrySettings(List.of(stub.url()), Map.of(), null, autoRegister));
  }

  private Report read(String topic, int id) {
    var input =
        new Input(
            Source.newBuilder().setTopic(topic).build(),
            null,
            Apicurio.framed(id, "020e", job("a").proto()),
            List.of());
    var findings = new Findings(Policy.DEFAULT);
    MessageReader.ofJobs(registry.withoutWaiting()).read(input.payload(), findings);
    return findings.report();
  }

  @ParameterizedTest
  @ValueSource(ints = {422, 500})
  void shouldGiveKarapaceOnlyTextThatItCanParse(int refusal) {
    stub.behaviour =
        request ->
            request.schema().lines().anyMatch(line -> line.strip().equals("//"))
                ? Reply.error(refusal, refusal, "Invalid PROTOBUF schema")
                : null;

    assertThat(List.of(registry.outputSchemaId("out"), registry.outputSchemaId("out")))
        .containsOnly(2);
    assertThat(stub.versions).extracting(StubRegistry.Version::schema).containsExactly(NDD, OUTPUT);
  }

  @Test
  void shouldKeepTheIdOfAReleasedDescriptorWhereTextIsNowRegistered() {
    stub.add(IMPORT, SchemaVersion.descriptor(FIRST.file().getDependencies().get(0)));
    int released = stub.add("out-value", SchemaVersion.descriptor(FIRST.file()));

    assertThat(registry.outputSchemaId("out")).isEqualTo(released);
    assertThat(stub.versions).hasSize(2);
  }

  @Test
  void shouldAskForAnIdInTheContextOfItsTopic() {
    int id = stub.add("other", "syntax = \"proto3\"; message Invoice { string number = 1; }");
    stub.behaviour =
        request -> request.query().equals("subject=a-value") ? Reply.schema(id, NDD) : null;

    assertThat(read("a", id).errorCodes()).isEmpty();
    assertThat(read("b", id).errorCodes()).containsExactly("WRONG_MESSAGE_TYPE");
  }

  @Test
  void shouldFindAnIdOfAnotherSubjectWhereTheSubjectIsAFilter() {
    int id = stub.add("NDD.Job", NDD);
    stub.behaviour =
        request -> request.query().startsWith("subject=") ? Reply.error(404, 40403, "no") : null;

    assertThat(read("a", id).errorCodes()).isEmpty();
  }

  @Test
  void shouldTellAForbiddenIdFromForbiddenCredentials() {
    registry.outputSchemaId("out");
    Reply forbidden = Reply.error(403, 403, "Forbidden (missing required ACLs)");

    stub.behaviour = request -> request.path().endsWith("/99") ? forbidden : null;
    assertThat(read("a", 99).errorCodes()).containsExactly("UNKNOWN_SCHEMA");
    assertThat(read("a", 99).headline()).contains("403");

    stub.behaviour = request -> forbidden;
    assertThatThrownBy(() -> read("a", 98)).hasMessageContaining("missing required ACLs");
  }

  @Test
  void shouldFindWhatWasRegisteredNormalized() {
    registry = connect(false);
    stub.add(IMPORT, NDD);
    int id = stub.add("out-value", "normalized");
    stub.behaviour =
        request ->
            request.query().equals("normalize=true") && request.schema().equals(OUTPUT)
                ? Reply.schema(id, "normalized")
                : null;

    assertThat(registry.outputSchemaId("out")).isEqualTo(id);
  }

  @ParameterizedTest
  @CsvSource({"422,42205,read-only", "403,40301,may not write"})
  void shouldAdviseOnTheSubjectThatCannotBeWritten(int status, int code, String advice) {
    stub.behaviour = request -> request.registers() ? Reply.error(status, code, "refused") : null;

    assertThatThrownBy(() -> registry.outputSchemaId("out"))
        .hasMessageContainingAll("under subject " + IMPORT, advice, "refused");
    stub.add(IMPORT, NDD);
    assertThatThrownBy(() -> registry.outputSchemaId("out"))
        .hasMessageContainingAll("under subject out-value", advice);
    int id = stub.add("out-value", OUTPUT);
    assertThat(registry.outputSchemaId("out")).isEqualTo(id);
  }

  @Test
  void shouldSayThatAVariableInTheUrlLacksItsProvider() {
    assertThatThrownBy(() -> RegistrySettings.of("${env:REGISTRY}", Map.of()))
        .hasMessageContaining("config.providers");
  }
}
