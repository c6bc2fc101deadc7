package io.jobgate.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The settings in docker-compose.yml, as Compose reads them when no variable is set. */
public final class Compose {
  private Compose() {}

  public static JsonNode services() throws IOException {
    return new YAMLMapper().readTree(Checkout.file("docker-compose.yml").toFile()).get("services");
  }

  public static Map<String, String> environment(String service) throws IOException {
    Map<String, String> environment = new HashMap<>();
    services()
        .get(service)
        .get("environment")
        .properties()
        .forEach(setting -> environment.put(setting.getKey(), interpolate(setting.getValue())));
    return environment;
  }

  /** The command, without the leading "CMD". */
  public static List<String> healthCheck(String service) throws IOException {
    return services()
        .get(service)
        .at("/healthcheck/test")
        .valueStream()
        .skip(1)
        .map(Compose::interpolate)
        .toList();
  }

  private static String interpolate(JsonNode value) {
    return value.asText().replaceAll("\\$\\{\\w+:-([^}]*)}", "$1").replace("$$", "$");
  }
}
