package io.jobgate.console;

import static io.jobgate.finding.MessageText.quote;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.ForbiddenResponse;
import io.javalin.http.HandlerType;
import io.javalin.http.UnauthorizedResponse;
import io.jobgate.finding.Failure;
import io.jobgate.host.Ports;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where the server listens, and who may use it. Payloads are customers' data. */
public final class Access {
  private static final Set<String> PROBES = Set.of("/livez", "/readyz", "/metrics");
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|\\[::1]");

  private final String host;
  private final int port;
  private final boolean exposed;
  private final @Nullable String token;

  Access(String host, int port, boolean exposed, @Nullable String token) {
    this.host = host;
    this.port = port;
    this.exposed = exposed;
    this.token = token == null || token.isBlank() ? null : token;
  }

  /** Port 0 takes any that is free. */
  public static Access of(String host, int port, @Nullable String token) {
    try {
      boolean exposed = !InetAddress.getAllByName(host)[0].isLoopbackAddress();
      return new Access(host, Ports.claim(host, port, "--http-port"), exposed, token);
    } catch (UnknownHostException e) {
      throw new Failure(
          "--http-host " + quote(host) + " is not a known host name or an address", e);
    }
  }

  public String url() {
    return "http://"
        + (host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host)
        + ":"
        + port;
  }

  public boolean isConsoleOff() {
    return exposed && token == null;
  }

  String host() {
    return host;
  }

  int port() {
    return port;
  }

  void check(Context request) {
    String authority = requireNonNullElse(request.header("Host"), host);
    String name = authority.replaceFirst(":\\d+$", "");
    // Guards against DNS rebinding: a web page can point its own host name at 127.0.0.1.
    if (!exposed && !LOOPBACK_NAME.matcher(name).matches() && !name.equalsIgnoreCase(host)) {
      throw new ForbiddenResponse("this server answers only to localhost");
    }
    if (PROBES.contains(request.path())) {
      return;
    }
    if (isConsoleOff()) {
      throw new ForbiddenResponse("off loopback, the console is off until --http-token is set");
    }
    if (token != null && !MessageDigest.isEqual(presented(request), token.getBytes(UTF_8))) {
      request.header("WWW-Authenticate", "Basic realm=\"jobgate\", charset=\"UTF-8\"");
      throw new UnauthorizedResponse(
          "give the token as a bearer token, or as the password of any user name");
    }
    boolean writes =
        !request.method().equals(HandlerType.GET) && !request.method().equals(HandlerType.HEAD);
    if (writes && isCrossSite(request, authority)) {
      throw new ForbiddenResponse("another site may not write here");
    }
  }

  /**
   * A browser sends at least one of the two headers with every write; other clients send neither.
   */
  private boolean isCrossSite(Context request, String authority) {
    String site = request.header("Sec-Fetch-Site");
    String origin = request.header("Origin");
    boolean foreignOrigin =
        origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(authority);
    // A proxy may have rewritten Host, so the browser's Sec-Fetch-Site header is trusted first.
    return site == null
        ? foreignOrigin
        : !site.equals("same-origin") || (foreignOrigin && token == null);
  }

  private static byte[] presented(Context request) {
    String[] header = requireNonNullElse(request.header("Authorization"), "").split(" ", 2);
    if (header.length == 2 && header[0].equalsIgnoreCase("Bearer")) {
      return header[1].getBytes(UTF_8);
    }
    try {
      String login =
          header.length == 2 && header[0].equalsIgnoreCase("Basic")
              ? new String(Base64.getDecoder().decode(header[1]), UTF_8)
              : "";
      return login.substring(login.indexOf(':') + 1).getBytes(UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return new byte[0];
    }
  }
}
