package io.jobgate.console;

import static io.jobgate.testing.Http.get;
import static io.jobgate.testing.Http.post;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.jobgate.finding.Policy;
import io.jobgate.kafka.Cluster;
import io.jobgate.kafka.PlanTopics;
import io.jobgate.runtime.Deployment;
import io.jobgate.testing.TestPorts;
import io.jobgate.testing.Waiting;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The server always listens on loopback here; {@code exposed} gives it the rules of any other
 * address.
 */
class AccessTest {
  private final int port = TestPorts.next();
  private final String url = "http://127.0.0.1:" + port;
  private Console console;

  @AfterEach
  void stop() {
    console.close();
  }

  private void start(boolean exposed, String token) {
    var deployment =
        new Deployment(
            "jobgate",
            List.of(new PlanTopics("ndd")),
            List.of(),
            Policy.DEFAULT,
            null,
            Path.of("unused"),
            true,
            false);
    console =
        new Console(
            new Access("127.0.0.1", port, exposed, token),
            new Cluster("127.0.0.1:1", Map.of()),
            deployment,
            null);
  }

  private String statusLineFor(String host) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket
          .getOutputStream()
          .write(
              ("GET / HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n")
                  .getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8)
          .lines()
          .findFirst()
          .orElseThrow();
    }
  }

  @Test
  void shouldBeAliveButNotReadyWhileStarting() {
    start(false, null);

    assertThat(get(url + "/livez").statusCode()).isEqualTo(200);
    assertThat(get(url + "/readyz"))
        .extracting(HttpResponse::statusCode, HttpResponse::body)
        .containsExactly(503, "starting\n");
  }

  @Test
  void shouldRefuseAForeignHostOnLoopback() throws IOException {
    start(false, null);

    assertThat(statusLineFor("localhost:" + port)).contains("200");
    assertThat(statusLineFor("rebound.example:" + port)).contains("403");
    assertThat(statusLineFor("127.0.0.1.rebound.example")).contains("403");
  }

  @ParameterizedTest
  @CsvSource({
    "Origin,https://other.example",
    "Origin,null",
    "Origin,http://127.0.0.1:1",
    "Sec-Fetch-Site,cross-site",
    "Sec-Fetch-Site,same-site"
  })
  void shouldRefuseACrossSiteWrite(String header, String value) {
    start(false, null);

    assertThat(post(url + "/letters/group", "action=replay", header, value).statusCode())
        .isEqualTo(403);
    assertThat(post(url + "/letters/group", "action=replay", "Origin", url).statusCode())
        .isEqualTo(503);
  }

  @Test
  void shouldServeOnlyProbesAndMetricsWhenExposedWithoutAToken() {
    start(true, " ");

    assertThat(
            Stream.of("/livez", "/metrics", "/", "/api/letters", "/metrics/../api/letters")
                .map(path -> get(url + path, "Authorization", "Bearer  ").statusCode()))
        .containsExactly(200, 200, 403, 403, 403);
  }

  @Test
  void shouldTakeTheTokenAsABearerOrAPassword() {
    start(true, "s3cret");

    assertThat(get(url + "/").headers().firstValue("WWW-Authenticate")).isPresent();
    assertThat(
            Stream.of("Bearer s3cret", "Basic bWU6czNjcmV0", "Bearer s3cre", "Basic !", "s3cret")
                .map(login -> get(url + "/", "Authorization", login).statusCode()))
        .containsExactly(200, 200, 401, 401, 401);
  }

  @Test
  void shouldBoundRequests() {
    start(false, null);

    assertThat(post(url + "/api/check", "x".repeat(1024 * 1024 + 1)).statusCode()).isEqualTo(413);
  }

  @Test
  void shouldTakeAWriteThroughAProxyOnlyWithAToken() {
    String[] headers = {
      "Origin",
      "https://ops.example",
      "Sec-Fetch-Site",
      "same-origin",
      "Authorization",
      "Bearer s3cret"
    };
    start(false, null);
    assertThat(post(url + "/letters/group", "action=replay", headers).statusCode()).isEqualTo(403);
    console.close();

    start(false, "s3cret");
    assertThat(
            Waiting.await()
                .ignoreExceptions()
                .until(
                    () -> post(url + "/letters/group", "action=replay", headers), Objects::nonNull)
                .body())
        .contains("starting");
  }
}
