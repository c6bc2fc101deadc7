package io.jobgate.registry;

import static io.jobgate.rules.Words.quote;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.jobgate.Failure;
import io.jobgate.json.Json;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Makes single requests, and tells an answer from an outage. */
final class RegistryClient {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final RegistrySettings settings;
  private final HttpClient http;
  private final AtomicInteger preferred = new AtomicInteger();

  /** A success, or a refusal of this one request. */
  record Answer(int status, JsonNode body) {
    boolean isSuccess() {
      return status / 100 == 2;
    }

    int errorCode() {
      return body.path("error_code").asInt();
    }

    String describe() {
      return "HTTP "
          + status
          + (body.has("message") ? ", " + quote(body.path("message").asText()) : "");
    }
  }

  RegistryClient(RegistrySettings settings) {
    this.settings = settings;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
    http = (settings.tls() == null ? builder : builder.sslContext(settings.tls())).build();
  }

  static String subjectPath(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8);
  }

  /** A GET or, with a body, a POST, to the first URL that answers. */
  Answer send(String path, @Nullable JsonNode body) throws Outage {
    for (int untried = settings.urls().size(); ; untried--) {
      int index = preferred.get();
      try {
        return send(settings.urls().get(index), path, body);
      } catch (Outage outage) {
        preferred.compareAndSet(index, (index + 1) % settings.urls().size());
        if (untried == 1) {
          throw outage;
        }
      }
    }
  }

  private Answer send(String url, String path, @Nullable JsonNode body) throws Outage {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .header("Accept", MEDIA_TYPE + ", application/json");
    settings.headers().forEach(request::header);
    if (body != null) {
      request
          .header("Content-Type", MEDIA_TYPE)
          .POST(HttpRequest.BodyPublishers.ofString(Json.line(body)));
    }
    // The request's own time-out would not cover a body that stalls.
    CompletableFuture<HttpResponse<byte[]>> response =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
    try {
      return answer(response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS));
    } catch (ExecutionException e) {
      throw new Outage(
          e.getCause() instanceof ConnectException
              ? "cannot connect"
              : e.getCause() instanceof SSLException
                  ? "TLS failed ("
                      + e.getCause().getMessage()
                      + "); check the schema.registry.ssl settings"
                  : String.valueOf(e.getCause()));
    } catch (TimeoutException e) {
      response.cancel(true);
      throw new Outage("no answer within " + TIMEOUT.toSeconds() + " s");
    } catch (InterruptedException e) {
      throw Failure.interrupted(e);
    }
  }

  private static Answer answer(HttpResponse<byte[]> response) throws Outage {
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw new Outage("HTTP " + status + "; check basic.auth.user.info or bearer.auth.token");
    }
    if (status == 408 || status == 429 || status >= 500 || status / 100 == 3) {
      throw new Outage("HTTP " + status);
    }
    try {
      return new Answer(status, Json.parse(response.body()));
    } catch (IOException notJson) {
      if (status / 100 == 2) {
        throw new Outage("its answer is not JSON; check --schema-registry-url");
      }
      return new Answer(status, Json.object());
    }
  }
}
