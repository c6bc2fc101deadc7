package io.jobgate.codec;

import com.fasterxml.jackson.core.JsonToken;
import java.util.Optional;

/** Reads the keys that Kafka Connect's JsonConverter writes. */
public final class RecordKeys {
  private RecordKeys() {}

  /**
   * The text in a key that is a JSON string, bare or as the converter's payload. A payload may also
   * be a whole number.
   */
  public static Optional<String> unwrap(String key) {
    boolean isBare = key.startsWith("\"");
    if (!isBare && !key.startsWith("{")) {
      return Optional.empty();
    }
    return JsonMembers.of(isBare ? "{\"schema\":null,\"payload\":" + key + "}" : key)
        .filter(JsonMembers::isConnectEnvelope)
        .map(members -> members.get("payload"))
        .filter(
            payload ->
                payload.token() == JsonToken.VALUE_STRING
                    || payload.token() == JsonToken.VALUE_NUMBER_INT)
        .map(JsonMembers.Member::text)
        .filter(Texts::isWellFormed);
  }
}
