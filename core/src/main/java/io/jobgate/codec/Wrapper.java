package io.jobgate.codec;

import com.fasterxml.jackson.core.JsonToken;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** JSON that another tool has put around a message. */
sealed interface Wrapper {
  Span span();

  /** The message is JSON at this place of the wrapper's text. */
  record Nested(Span span) implements Wrapper {}

  /** The message is encoded in the string at this place. */
  record Encoded(Span span, byte[] value, ContentType declared) implements Wrapper {}

  /**
   * Null if the JSON is no wrapper.
   *
   * @throws Unreadable if it is a wrapper without a message, or JSON of a kind that people send by
   *     mistake
   */
  static @Nullable Wrapper in(String json, MessageSchema schema) throws Unreadable {
    JsonMembers members = JsonMembers.of(json).orElse(null);
    if (members == null) {
      return null;
    }
    if (members.isConnectEnvelope()) {
      return ofConnect(json, members);
    }
    // A CloudEvent has an id of its own. With any other field of the message, the rest are stray
    // keys.
    boolean hasNoField =
        members.byKey().keySet().stream()
            .allMatch(key -> key.equals("id") || schema.field(key) == null);
    if (hasNoField && members.has("specversion")) {
      return ofCloudEvent(members);
    }
    Optional<Unreadable> mistake = MistakenFormats.ofJson(members, schema, hasNoField);
    if (mistake.isPresent()) {
      throw mistake.get();
    }
    return null;
  }

  private static Wrapper ofConnect(String json, JsonMembers envelope) throws Unreadable {
    JsonMembers.Member payload = envelope.get("payload");
    if (payload == null) {
      throw Unreadable.empty("Kafka Connect's payload is null");
    }
    JsonMembers.Member schema = envelope.get("schema");
    boolean isBytes =
        schema != null
            && JsonMembers.of(json.substring(schema.span().start(), schema.span().end()))
                .map(members -> members.get("type"))
                .filter(type -> type.text().equals("bytes"))
                .isPresent();
    return isBytes ? base64("payload", payload, ContentType.of(null)) : plain(payload);
  }

  private static Wrapper ofCloudEvent(JsonMembers event) throws Unreadable {
    JsonMembers.Member data = event.get("data");
    JsonMembers.Member encoded = event.get("data_base64");
    if (data != null && encoded != null) {
      throw new Unreadable("the CloudEvent has both data and data_base64", "keep one of the two");
    }
    if (data != null) {
      return plain(data);
    }
    if (encoded == null) {
      throw Unreadable.empty("the CloudEvent has no data");
    }
    JsonMembers.Member type = event.get("datacontenttype");
    return base64("data_base64", encoded, ContentType.of(type == null ? null : type.text()));
  }

  /** A string holds JSON or protobuf text, as a database's text column does. */
  private static Wrapper plain(JsonMembers.Member member) {
    return member.token() == JsonToken.VALUE_STRING
        ? new Encoded(member.span(), Texts.encode(member.text()), ContentType.of(null))
        : new Nested(member.span());
  }

  private static Wrapper base64(String key, JsonMembers.Member member, ContentType declared)
      throws Unreadable {
    String standard = member.text().replaceAll("\\s", "").replace('-', '+').replace('_', '/');
    try {
      if (member.token() == JsonToken.VALUE_STRING) {
        return new Encoded(member.span(), Base64.getDecoder().decode(standard), declared);
      }
    } catch (IllegalArgumentException e) {
      throw new Unreadable(key + " is not base64", "encode the message's bytes in base64");
    }
    throw new Unreadable(key + " is not a string", "encode the message's bytes in base64");
  }
}
