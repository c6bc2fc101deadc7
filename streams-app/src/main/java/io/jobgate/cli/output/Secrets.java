package io.jobgate.cli.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The secrets among the user's properties. Kafka's errors may quote them, so all output is
 * filtered.
 */
public final class Secrets {
  static final Secrets NONE = new Secrets(List.of());

  private static final Pattern SECRET_NAME =
      Pattern.compile("(?i)password|secret|token$|user\\.info|\\.key$");
  private static final Pattern IN_JAAS =
      Pattern.compile("(?i)(?:password|secret)\\s*=\\s*(?:\"([^\"]*)|'([^']*)|([^;]*))");

  private static final Pattern IN_URL = Pattern.compile("://[^/:@]*:([^/@]*)@");

  /** Hiding anything shorter would garble ordinary words, and so give it away. */
  private static final int SHORTEST = 4;

  private final List<String> values;

  private Secrets(List<String> values) {
    this.values = values;
  }

  public static Secrets in(Map<String, String> properties) {
    List<String> values = new ArrayList<>();
    properties.forEach(
        (name, value) -> {
          if (SECRET_NAME.matcher(name).find()) {
            values.add(
                name.endsWith("user.info") ? value.substring(value.indexOf(':') + 1) : value);
          }
          IN_URL.matcher(value).results().forEach(match -> values.add(match.group(1)));
          IN_JAAS
              .matcher(value)
              .results()
              .forEach(
                  match ->
                      IntStream.rangeClosed(1, 3)
                          .mapToObj(match::group)
                          .filter(Objects::nonNull)
                          .forEach(values::add));
        });
    return new Secrets(
        values.stream()
            .map(String::strip)
            .filter(value -> value.length() >= SHORTEST)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList());
  }

  public String hide(String text) {
    String hidden = text;
    for (String value : values) {
      hidden = hidden.replace(value, "[hidden]");
    }
    return hidden;
  }
}
