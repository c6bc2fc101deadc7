package io.jobgate.registry;

import static io.jobgate.registry.SchemaVersionTest.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.testing.Apicurio;
import io.jobgate.testing.Http;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Upgrades, on a registry that holds only what the first release or its users put there. */
class OutputSchemaIT {
  private static final String SUBJECT = "ndd.jobs.validated-value";
  private static final String IMPORT = "ndd/ndd.proto";

  @AutoClose private static Apicurio registry;

  @BeforeAll
  static void startRegistry() {
    registry = new Apicurio();
  }

  @AfterEach
  void deleteSubjects() throws Exception {
    for (String subject : List.of(SUBJECT, IMPORT)) {
      HttpClient.newHttpClient()
          .send(
              HttpRequest.newBuilder(URI.create(url(subject))).DELETE().build(),
              HttpResponse.BodyHandlers.discarding());
    }
    assertThat(Http.json(Http.get(registry.url() + "/subjects"))).isEmpty();
  }

  private static String url(String subject) {
    return registry.url() + RegistryClient.subjectPath(subject);
  }

  private static int versions(String subject) {
    return Http.json(Http.get(url(subject) + "/versions")).size();
  }

  private static int registerFirstRelease(Function<FileDescriptor, String> form) {
    registry.register(IMPORT, form.apply(FIRST.file().getDependencies().get(0)));
    return registry.register(SUBJECT, form.apply(FIRST.file()), IMPORT);
  }

  private static int idOf(SchemaVersion version, boolean autoRegister) throws Outage {
    var settings = new RegistrySettings(List.of(registry.url()), Map.of(), null, autoRegister);
    return new OutputSchema(new RegistryClient(settings), settings, version).idUnder(SUBJECT);
  }

  @ParameterizedTest
  @CsvSource({"text,true", "text,false", "descriptor,true", "descriptor,false"})
  void shouldGoOnWithTheReleasedId(String form, boolean autoRegister) throws Exception {
    int released =
        registerFirstRelease(form.equals("text") ? FIRST::text : SchemaVersion::descriptor);

    assertThat(idOf(SchemaVersionTest.withFieldIn("SolveRequest"), autoRegister))
        .isEqualTo(released);
    // This fails once ValidatedJob changes, which costs users a registration: say so in the docs.
    assertThat(idOf(SchemaVersion.current(), autoRegister)).isEqualTo(released);
    assertThat(List.of(versions(SUBJECT), versions(IMPORT))).containsOnly(1);
  }

  @Test
  void shouldNeedANewIdOnceValidatedJobChanges() throws Exception {
    int released = registerFirstRelease(SchemaVersion::descriptor);
    SchemaVersion changed = SchemaVersionTest.withFieldIn("ValidatedJob");

    assertThatThrownBy(() -> idOf(changed, false))
        .hasMessageContaining("auto.register.schemas is false");
    assertThat(idOf(changed, true)).isNotEqualTo(released).isEqualTo(idOf(changed, false));
  }

  @Test
  void shouldRegisterTheCurrentFilesOnceInAnEmptyRegistry() throws Outage {
    assertThat(idOf(SchemaVersion.current(), true)).isEqualTo(idOf(SchemaVersion.current(), true));

    assertThat(Http.json(Http.get(url(IMPORT) + "/versions/latest")).get("version").asInt())
        .isOne();
    assertThat(versions(SUBJECT)).isOne();
  }
}
