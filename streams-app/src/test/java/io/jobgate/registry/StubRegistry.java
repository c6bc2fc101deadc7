package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.jobgate.codec.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A registry that matches schemas exactly, to which a test adds another product's behaviour. */
final class StubRegistry implements AutoCloseable {
  record Request(String path, String query, String schema) {
    boolean registers() {
      return !schema.isEmpty() && path.endsWith("/versions");
    }
  }

  record Reply(int status, JsonNode body) {
    static Reply error(int status, int code, String message) {
      return new Reply(status, Json.object().put("error_code", code).put("message", message));
    }

    static Reply schema(int id, String schema) {
      return new Reply(200, Json.object().put("id", id).put("version", 1).put("schema", schema));
    }
  }

  record Version(String subject, String schema) {}

  /** An id is a position in this list, from 1. */
  final List<Version> versions = new CopyOnWriteArrayList<>();

  /** Returns null to leave a request to the plain registry. */
  volatile Function<Request, Reply> behaviour = request -> null;

  private final HttpServer server;

  StubRegistry() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  int add(String subject, String schema) {
    versions.add(new Version(subject, schema));
    return versions.size();
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      byte[] body = exchange.getRequestBody().readAllBytes();
      var request =
          new Request(
              exchange.getRequestURI().getRawPath(),
              String.valueOf(exchange.getRequestURI().getQuery()),
              body.length == 0 ? "" : Json.parse(body).path("schema").asText());
      Reply special = behaviour.apply(request);
      Reply reply = special == null ? plainReply(request) : special;
      exchange.getResponseHeaders().add("Connection", "close");
      exchange.sendResponseHeaders(reply.status(), 0);
      exchange.getResponseBody().write(Json.line(reply.body()).getBytes(UTF_8));
    }
  }

  private Reply plainReply(Request request) {
    String[] parts = request.path().split("/", -1);
    if (request.path().startsWith("/schemas/ids/")) {
      return withId(Integer.parseInt(parts[3]));
    }
    String subject = URLDecoder.decode(parts[2], UTF_8);
    var version = new Version(subject, request.schema());
    if (request.registers() && !versions.contains(version)) {
      versions.add(version);
    }
    List<Version> held = versions.stream().filter(each -> each.subject().equals(subject)).toList();
    if (held.isEmpty()) {
      return Reply.error(404, 40401, "Subject not found");
    }
    return withId(
        versions.indexOf(request.schema().isEmpty() ? held.get(held.size() - 1) : version) + 1);
  }

  private Reply withId(int id) {
    return id < 1 || id > versions.size()
        ? Reply.error(404, 40403, "Schema not found")
        : Reply.schema(id, versions.get(id - 1).schema());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
