package io.jobgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.Message;
import io.jobgate.codec.Json;
import io.jobgate.host.Directory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * A real schema registry in a process of its own. Maven unpacks it before the integration tests.
 */
public final class Apicurio implements AutoCloseable {
  private final Directory directory = Directory.temporary("registry");
  private final int port = TestPorts.next();
  private final Child process;

  public Apicurio() {
    Path jar =
        Checkout.file("streams-app/target/apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
    process =
        Child.start(
                directory.path(),
                Map.of(),
                List.of(
                    Child.java(),
                    "-Xmx400m",
                    "-XX:TieredStopAtLevel=1",
                    "-Dquarkus.http.host=127.0.0.1",
                    "-Dquarkus.http.port=" + port,
                    "-jar",
                    jar.toString()))
            .awaitOutput("Listening on");
  }

  public String url() {
    return "http://127.0.0.1:" + port + "/apis/ccompat/v6";
  }

  public int register(String subject, String schema, String... imports) {
    ObjectNode body = Json.object().put("schemaType", "PROTOBUF").put("schema", schema);
    for (String name : imports) {
      body.withArray("references")
          .addObject()
          .put("name", name)
          .put("subject", name)
          .put("version", 1);
    }
    HttpResponse<String> response =
        Http.post(
            url() + "/subjects/" + URLEncoder.encode(subject, UTF_8) + "/versions",
            Json.line(body),
            "Content-Type",
            "application/json");
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Http.json(response).get("id").asInt();
  }

  /** The value after Confluent's prefix; {@code indexes} is in hexadecimal. */
  public static byte[] framed(int id, String indexes, Message message) {
    return HexFormat.of()
        .parseHex(
            "00"
                + HexFormat.of().toHexDigits(id)
                + indexes
                + HexFormat.of().formatHex(message.toByteArray()));
  }

  public static String proto(String path) {
    try {
      return Files.readString(Checkout.file("proto/src/main/protobuf/" + path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.close();
    directory.close();
  }
}
