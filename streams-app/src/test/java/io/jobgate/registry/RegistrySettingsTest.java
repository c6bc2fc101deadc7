package io.jobgate.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrySettingsTest {
  @Test
  void shouldTakeTheLoginOutOfAUrlWithAnUnderscore() {
    RegistrySettings settings =
        RegistrySettings.of("http://me:p+%40@schema_registry:8081/", Map.of()).orElseThrow();

    assertThat(settings.urls()).containsExactly("http://schema_registry:8081");
    assertThat(settings.headers()).containsEntry("Authorization", "Basic bWU6cCtA");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "registry:8081",
        "http://",
        "http://registry:port",
        "http://a@b@c",
        "http://:8081"
      })
  void shouldRefuseWhatIsNoUrl(String url) {
    assertThatThrownBy(() -> RegistrySettings.of(url, Map.of()))
        .hasMessageContaining("--schema-registry-url");
  }

  @ParameterizedTest
  @CsvSource({
    "normalize.schemas,true",
    "value.subject.name.strategy,true",
    "bearer.auth.client.id,true",
    "schema.registry.ssl.endpoint.identification.algorithm,true",
    "schema.registry.ssl.truststore.location,false",
    "schema.registry.basic.auth.user.info,false",
    "schema.registry.url,false",
    "ssl.cipher.suites,false",
    "linger.ms,false"
  })
  void shouldKnowWhichSettingsItIgnores(String name, boolean ignored) {
    assertThat(RegistrySettings.isIgnored(name)).isEqualTo(ignored);
  }
}
