package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jobgate.codec.Json;
import io.jobgate.finding.Failure;
import io.jobgate.finding.MessageText;
import io.jobgate.host.Threads;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes single requests, and tells an answer from an outage. It does not use {@code java.net.http},
 * which refuses a host name with an underscore, as Compose's services often have.
 */
final class RegistryClient {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final int LONGEST_MESSAGE = 300;

  private final RegistrySettings settings;
  private final @Nullable SSLSocketFactory tls;
  private final ExecutorService requests =
      Executors.newCachedThreadPool(Threads.daemons("registry-request"));
  private final AtomicInteger preferred = new AtomicInteger();

  /** A success, or a refusal of this one request. */
  record Answer(int status, JsonNode body) {
    boolean isSuccess() {
      return status / 100 == 2;
    }

    int errorCode() {
      return body.path("error_code").asInt();
    }

    boolean isDenied() {
      return status == 401 || status == 403;
    }

    String describe() {
      String message = MessageText.shorten(body.path("message").asText(), LONGEST_MESSAGE);
      return "HTTP "
          + status
          + (message.isEmpty() ? "" : ", \"" + MessageText.printable(message) + '"');
    }

    Outage asOutage() {
      return new Outage(
          isDenied()
              ? describe() + "; check basic.auth.user.info or bearer.auth.token, and their grants"
              : "it does not answer as a registry does (" + describe() + ")",
          status);
    }
  }

  RegistryClient(RegistrySettings settings) {
    this.settings = settings;
    tls = settings.tls() == null ? null : settings.tls().getSocketFactory();
  }

  static String encode(String subject) {
    return URLEncoder.encode(subject, UTF_8);
  }

  static String subjectPath(String subject) {
    return "/subjects/" + encode(subject);
  }

  /** As {@link #exchange}, but 401 and 403 are outages too. */
  Answer send(String path, @Nullable JsonNode body) throws Outage {
    Answer answer = exchange(path, body);
    if (answer.isDenied()) {
      throw answer.asOutage();
    }
    return answer;
  }

  /** A GET or, with a body, a POST. It returns a 401 or 403 only if no URL answers better. */
  Answer exchange(String path, @Nullable JsonNode body) throws Outage {
    int count = settings.urls().size();
    int first = preferred.get();
    Answer denied = null;
    Outage outage = null;
    for (int tried = 0; tried < count; tried++) {
      int index = (first + tried) % count;
      try {
        Answer answer = request(settings.urls().get(index) + path, body);
        preferred.set(index);
        if (!answer.isDenied()) {
          return answer;
        }
        denied = answer;
      } catch (Outage e) {
        outage = e;
      }
    }
    if (denied == null) {
      throw requireNonNull(outage);
    }
    return denied;
  }

  private Answer request(String url, @Nullable JsonNode body) throws Outage {
    // A connection cannot be interrupted, and its own time-out would not cover a body that
    // trickles.
    Future<Answer> response = requests.submit(() -> transfer(url, body));
    try {
      return response.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof Outage outage ? outage : new Outage(explain(e.getCause()));
    } catch (TimeoutException e) {
      throw new Outage(explain(e));
    } catch (InterruptedException e) {
      throw Failure.interrupted(e);
    } finally {
      response.cancel(true);
    }
  }

  private static String explain(@Nullable Throwable cause) {
    if (cause instanceof TimeoutException || cause instanceof SocketTimeoutException) {
      return "no answer within " + TIMEOUT.toSeconds() + " s";
    }
    if (cause instanceof SSLException) {
      return "TLS failed (" + cause.getMessage() + "); check the schema.registry.ssl settings";
    }
    if (cause instanceof UnknownHostException) {
      return "cannot connect, as the host name is unknown";
    }
    return cause instanceof ConnectException ? "cannot connect" : String.valueOf(cause);
  }

  private Answer transfer(String url, @Nullable JsonNode body) throws IOException, Outage {
    var connection = (HttpURLConnection) URI.create(url).toURL().openConnection();
    if (tls != null && connection instanceof HttpsURLConnection secured) {
      secured.setSSLSocketFactory(tls);
    }
    connection.setInstanceFollowRedirects(false);
    connection.setConnectTimeout((int) TIMEOUT.toMillis());
    connection.setReadTimeout((int) TIMEOUT.toMillis());
    connection.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
    settings.headers().forEach(connection::setRequestProperty);
    if (body != null) {
      connection.setRequestProperty("Content-Type", MEDIA_TYPE);
      connection.setDoOutput(true);
      try (OutputStream out = connection.getOutputStream()) {
        out.write(Json.line(body).getBytes(UTF_8));
      }
    }
    int status = connection.getResponseCode();
    var content = new ByteArrayOutputStream();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      byte[] chunk = new byte[8192];
      // The interrupt comes when the caller has given up.
      for (int size; in != null && !Thread.interrupted() && (size = in.read(chunk)) >= 0; ) {
        content.write(chunk, 0, size);
      }
    }
    return answer(status, content.toByteArray());
  }

  private Answer answer(int status, byte[] content) throws Outage {
    JsonNode body;
    try {
      body = Json.parse(content);
    } catch (IOException notJson) {
      if (status / 100 == 2) {
        throw new Outage("its answer is not JSON; check --schema-registry-url");
      }
      body = Json.object();
    }
    String authorization = settings.headers().get("Authorization");
    if (authorization != null && body instanceof ObjectNode error && error.has("message")) {
      // The message shows in /readyz and in dead letters, and may quote the credentials.
      String secret = authorization.substring(authorization.indexOf(' ') + 1);
      error.put("message", error.path("message").asText().replace(secret, "[hidden]"));
    }
    var answer = new Answer(status, body);
    if (status == 408 || status == 429 || status >= 500 || status / 100 == 3) {
      throw new Outage(answer.describe(), status);
    }
    return answer;
  }
}
