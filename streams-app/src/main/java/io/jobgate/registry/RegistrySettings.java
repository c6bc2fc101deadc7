package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a registry, from properties with Confluent's names.
 *
 * @param urls tried in turn; they hold no credentials, and may be shown
 * @param headers may hold secrets
 */
public record RegistrySettings(
    List<String> urls,
    Map<String, String> headers,
    @Nullable SSLContext tls,
    boolean autoRegister) {
  private static final String PREFIX = "schema.registry.";

  /** Empty where neither the flag nor the properties name a registry. */
  public static Optional<RegistrySettings> of(@Nullable String flag, Map<String, String> given) {
    String list = flag != null ? flag : given.get(PREFIX + "url");
    if (list == null || list.isBlank()) {
      return Optional.empty();
    }
    // Resolves ${file:...} and its like, as the Kafka clients do.
    Map<String, String> properties =
        new AbstractConfig(new ConfigDef(), given, false).originalsStrings();
    List<URI> urls = Stream.of(list.split(",", -1)).map(RegistrySettings::parse).toList();
    String autoRegister = requireNonNullElse(setting(properties, "auto.register.schemas"), "true");
    return Optional.of(
        new RegistrySettings(
            urls.stream()
                .map(url -> url.toString().replaceFirst("//[^/]*@", "//").replaceFirst("/+$", ""))
                .toList(),
            headers(properties, urls.get(0).getUserInfo()),
            tls(properties),
            (Boolean)
                ConfigDef.parseType(
                    "auto.register.schemas", autoRegister, ConfigDef.Type.BOOLEAN)));
  }

  private static URI parse(String text) {
    // The text may hold a password, so neither it nor the parser's message is repeated.
    var wrong =
        new Failure(
            "--schema-registry-url must be one or more URLs such as http://registry:8081, separated by commas");
    try {
      var url = new URI(text.strip());
      if (url.getHost() == null
          || !List.of("http", "https").contains(String.valueOf(url.getScheme()))
          || url.getQuery() != null) {
        throw wrong;
      }
      return url;
    } catch (URISyntaxException e) {
      throw wrong;
    }
  }

  private static Map<String, String> headers(
      Map<String, String> properties, @Nullable String userInfoInUrl) {
    requireSource(properties, "basic.auth.credentials.source", "USER_INFO", "URL");
    requireSource(properties, "bearer.auth.credentials.source", "STATIC_TOKEN");
    String userInfo =
        Optional.ofNullable(setting(properties, "basic.auth.user.info")).orElse(userInfoInUrl);
    String token = setting(properties, "bearer.auth.token");
    if (userInfo != null && token != null) {
      throw new Failure(
          "both basic.auth.user.info and bearer.auth.token are set for the schema registry; keep one");
    }
    Map<String, String> headers = new HashMap<>();
    if (userInfo != null) {
      headers.put(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
    }
    if (token != null) {
      headers.put("Authorization", "Bearer " + token);
    }
    Optional.ofNullable(setting(properties, "bearer.auth.logical.cluster"))
        .ifPresent(id -> headers.put("target-sr-cluster", id));
    Optional.ofNullable(setting(properties, "bearer.auth.identity.pool.id"))
        .ifPresent(id -> headers.put("Confluent-Identity-Pool-Id", id));
    if (headers.values().stream()
        .anyMatch(value -> value.chars().anyMatch(c -> c < ' ' || c > '~'))) {
      throw new Failure("a bearer.auth setting holds a character that HTTP cannot carry");
    }
    return headers;
  }

  private static void requireSource(
      Map<String, String> properties, String name, String... supported) {
    String source = setting(properties, name);
    if (source != null && !List.of(supported).contains(source)) {
      throw new Failure(
          name + "=" + source + " is not supported; use " + String.join(" or ", supported));
    }
  }

  /** Kafka's factory reads every kind of store that its own ssl settings do, PEM too. */
  private static @Nullable SSLContext tls(Map<String, String> properties) {
    Map<String, String> ssl = new HashMap<>();
    properties.forEach(
        (name, value) -> {
          if (name.startsWith(PREFIX + "ssl.")) {
            ssl.put(name.substring(PREFIX.length()), value);
          }
        });
    if (ssl.isEmpty()) {
      return null;
    }
    try (var factory = new DefaultSslEngineFactory()) {
      factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
      return factory.sslContext();
    } catch (KafkaException e) {
      throw new Failure("the " + PREFIX + "ssl settings do not work: " + e.getMessage(), e);
    }
  }

  private static @Nullable String setting(Map<String, String> properties, String name) {
    String value = properties.getOrDefault(PREFIX + name, properties.get(name));
    return value == null || value.isBlank() ? null : value.strip();
  }

  @Override
  public String toString() {
    return String.join(",", urls);
  }
}
