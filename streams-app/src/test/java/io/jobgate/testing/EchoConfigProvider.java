package io.jobgate.testing;

import static java.util.function.Function.identity;
import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.apache.kafka.common.config.ConfigData;
import org.apache.kafka.common.config.provider.ConfigProvider;

/** A config provider that jobgate's jar does not have. It resolves each key to itself. */
public final class EchoConfigProvider implements ConfigProvider {
  /** Settings with which no Kafka client can be made, unless this provider is loaded. */
  public static final String KAFKA_CONFIG =
      """
      config.providers=echo
      config.providers.echo.class=io.jobgate.testing.EchoConfigProvider
      security.protocol=${echo:PLAINTEXT}
      """;

  /** Writes a jar that holds only this class. */
  public static Path writeJar(Path directory) throws IOException {
    String entry = EchoConfigProvider.class.getName().replace('.', '/') + ".class";
    Path jar = directory.resolve("echo.jar");
    try (InputStream in = EchoConfigProvider.class.getResourceAsStream("/" + entry);
        var out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry(entry));
      in.transferTo(out);
    }
    return jar;
  }

  @Override
  public ConfigData get(String path) {
    return get(path, Set.of());
  }

  @Override
  public ConfigData get(String path, Set<String> keys) {
    return new ConfigData(keys.stream().collect(toMap(identity(), identity())));
  }

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}
}
