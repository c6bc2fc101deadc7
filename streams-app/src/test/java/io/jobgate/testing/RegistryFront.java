package io.jobgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;

/** Stands before a real registry to add what that lacks: outages, logins, TLS and GUIDs. */
public final class RegistryFront implements AutoCloseable {
  public final List<String> requests = new CopyOnWriteArrayList<>();
  public final Map<String, Integer> guids = new ConcurrentHashMap<>();

  /** The status of every answer; 0 passes requests on, and -1 hangs up. */
  public volatile int failure;

  public volatile String requiredAuthorization;

  private final HttpServer server;
  private final String target;

  /** With {@code tls} null, it speaks plain HTTP. */
  public RegistryFront(Apicurio registry, SSLContext tls) throws IOException {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    server = tls == null ? HttpServer.create(address, 0) : HttpsServer.create(address, 0);
    if (server instanceof HttpsServer secured) {
      secured.setHttpsConfigurator(new HttpsConfigurator(tls));
    }
    target = registry.url();
    server.createContext("/", this::answer);
    server.start();
  }

  public String url() {
    return (server instanceof HttpsServer ? "https" : "http")
        + "://127.0.0.1:"
        + server.getAddress().getPort();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getRawPath();
      requests.add(exchange.getRequestMethod() + " " + path);
      boolean refused =
          requiredAuthorization != null
              && !requiredAuthorization.equals(
                  exchange.getRequestHeaders().getFirst("Authorization"));
      int status = refused ? 401 : failure;
      if (status > 0) {
        exchange.sendResponseHeaders(status, -1);
      }
      if (status != 0) {
        return;
      }
      Integer id = guids.get(path.replace("/schemas/guids/", ""));
      HttpResponse<String> response =
          exchange.getRequestMethod().equals("GET")
              ? Http.get(target + (id == null ? path : "/schemas/ids/" + id))
              : Http.post(
                  target + path,
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                  "Content-Type",
                  "application/json");
      exchange.sendResponseHeaders(response.statusCode(), 0);
      exchange.getResponseBody().write(response.body().getBytes(UTF_8));
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
