package io.jobgate.registry;

import static io.jobgate.registry.SchemaVersionTest.FIRST;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.codec.Json;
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

/** Upgrades and rules, on a real registry that each test finds empty. */
class OutputSchemaIT {
  private static final String SUBJECT = "ndd.jobs.validated-value";
  private static final String IMPORT = "ndd/ndd.proto";
  private static final String RULES = "registry/v2/admin/rules";

  @AutoClose private static Apicurio registry;

  @BeforeAll
  static void startRegistry() {
    registry = new Apicurio();
  }

  @AfterEach
  void deleteRulesAndSubjects() throws Exception {
    send("DELETE", RULES, "");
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

  private static void send(String method, String path, String body) throws Exception {
    HttpResponse<String> response =
        HttpClient.newHttpClient()
            .send(
                HttpRequest.newBuilder(URI.create(registry.url().replace("ccompat/v6", path)))
                    .header("Content-Type", "application/json")
                    .method(method, HttpRequest.BodyPublishers.ofString(body))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    assertThat(response.statusCode()).as(response.body()).isEqualTo(204);
  }

  private static void addRule(String type, String config) throws Exception {
    send("POST", RULES, Json.line(Json.object().put("type", type).put("config", config)));
  }

  @ParameterizedTest
  @CsvSource({
    "VALIDITY,FULL,nothing",
    "COMPATIBILITY,BACKWARD,nothing",
    "COMPATIBILITY,BACKWARD,text",
    "COMPATIBILITY,BACKWARD,descriptor"
  })
  void shouldRegisterTextUnderARule(String rule, String config, String held) throws Exception {
    FileDescriptor ndd = FIRST.file().getDependencies().get(0);
    if (!held.equals("nothing")) {
      registry.register(
          IMPORT, held.equals("text") ? FIRST.text(ndd) : SchemaVersion.descriptor(ndd));
    }
    addRule(rule, config);

    int id = idOf(SchemaVersion.current(), true);

    assertThat(Http.json(Http.get(registry.url() + "/schemas/ids/" + id)).get("schema").asText())
        .contains("message ValidatedJob {");
    assertThat(idOf(SchemaVersion.current(), true)).isEqualTo(id);
  }

  @Test
  void shouldKeepTheReleasedIdUnderRulesThatCameLater() throws Exception {
    int released = registerFirstRelease(SchemaVersion::descriptor);
    addRule("VALIDITY", "FULL");
    addRule("COMPATIBILITY", "BACKWARD");

    assertThat(idOf(SchemaVersion.current(), true)).isEqualTo(released);
  }

  @Test
  void shouldFindFilesThatLostTheirLastNewline() throws Outage {
    int id = registerFirstRelease(file -> SchemaVersion.current().text(file).stripTrailing());

    assertThat(idOf(SchemaVersion.current(), false)).isEqualTo(id);
  }
}
