package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.jobgate.finding.Failure;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
  private static final Logger LOG = LoggerFactory.getLogger(RegistrySettings.class);

  private static final String PREFIX = "schema.registry.";

  /** {@link URI#getHost} knows no host with an underscore, so the authority is read here. */
  private static final Pattern AUTHORITY =
      Pattern.compile("([^@]*@)?([\\w.-]+|\\[.+])(:\\d{1,5})?");

  private static final Set<String> HONOURED =
      Set.of(
          "url",
          "auto.register.schemas",
          "basic.auth.credentials.source",
          "basic.auth.user.info",
          "bearer.auth.credentials.source",
          "bearer.auth.token",
          "bearer.auth.logical.cluster",
          "bearer.auth.identity.pool.id");

  /** The settings of Confluent's registry client and serializers. */
  private static final Pattern CONFLUENTS =
      Pattern.compile(
          "(schema\\.registry|basic\\.auth|bearer\\.auth|use\\.latest|latest\\.cache|rule)\\..*"
              + "|.*\\.(name\\.strategy|schema\\.id\\.(de)?serializer)|proxy\\.(host|port)"
              + "|normalize\\.schemas|use\\.schema\\.(id|guid)|(id|latest)\\.compatibility\\.strict"
              + "|schema\\.format|skip\\.known\\.types|http\\.(connect|read)\\.timeout\\.ms");

  /**
   * Kafka's ssl settings that apply to a connection, and so have no effect on the SSLContext made
   * here.
   */
  private static final Set<String> IGNORED_SSL =
      Set.of(
          "ssl.endpoint.identification.algorithm",
          "ssl.enabled.protocols",
          "ssl.cipher.suites",
          "ssl.engine.factory.class");

  /** Empty where neither the flag nor the properties name a registry. */
  public static Optional<RegistrySettings> of(@Nullable String flag, Map<String, String> given) {
    String list = flag != null ? flag : given.get(PREFIX + "url");
    if (list == null || list.isBlank()) {
      return Optional.empty();
    }
    Map<String, String> unresolved = new HashMap<>(given);
    unresolved.put(PREFIX + "url", list);
    // Resolves ${file:...} and its like, as the Kafka clients do.
    Map<String, String> properties =
        new AbstractConfig(new ConfigDef(), unresolved, false).originalsStrings();
    List<URI> urls =
        Stream.of(properties.getOrDefault(PREFIX + "url", list).split(",", -1))
            .map(RegistrySettings::parse)
            .toList();
    List<String> ignored =
        given.keySet().stream().filter(RegistrySettings::isIgnored).sorted().toList();
    if (!ignored.isEmpty()) {
      LOG.warn("jobgate ignores these schema registry settings: {}", String.join(", ", ignored));
    }
    String autoRegister = requireNonNullElse(setting(properties, "auto.register.schemas"), "true");
    return Optional.of(
        new RegistrySettings(
            urls.stream()
                .map(url -> url.toString().replaceFirst("//[^/]*@", "//").replaceFirst("/+$", ""))
                .toList(),
            headers(properties, userInfo(urls.get(0))),
            tls(properties),
            (Boolean)
                ConfigDef.parseType(
                    "auto.register.schemas", autoRegister, ConfigDef.Type.BOOLEAN)));
  }

  static boolean isIgnored(String name) {
    String bare = name.startsWith(PREFIX) ? name.substring(PREFIX.length()) : name;
    return CONFLUENTS.matcher(name).matches()
        && (bare.startsWith("ssl.") ? IGNORED_SSL.contains(bare) : !HONOURED.contains(bare));
  }

  private static @Nullable String userInfo(URI url) {
    String authority = url.getRawAuthority();
    int end = authority.indexOf('@');
    // URLDecoder would turn a plus into a space, which is right only for forms.
    return end < 0
        ? null
        : URLDecoder.decode(authority.substring(0, end).replace("+", "%2B"), UTF_8);
  }

  private static URI parse(String text) {
    if (text.contains("${")) {
      throw new Failure(
          "the schema registry's URL has a ${...} that was not resolved; check that it is set, and that config.providers in --kafka-config names its provider");
    }
    // The text may hold a password, so neither it nor the parser's message is repeated.
    var wrong =
        new Failure(
            "--schema-registry-url must be one or more URLs such as http://registry:8081, separated by commas");
    try {
      var url = new URI(text.strip());
      if (url.getRawAuthority() == null
          || !AUTHORITY.matcher(url.getRawAuthority()).matches()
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
