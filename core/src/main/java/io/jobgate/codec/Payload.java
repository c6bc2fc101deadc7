package io.jobgate.codec;

import org.jspecify.annotations.Nullable;

/** A value, with the headers that say how it is written, and the topic it came from if any. */
public record Payload(
    byte[] value,
    @Nullable String contentType,
    byte @Nullable [] schemaHeader,
    @Nullable String topic) {
  public static final String CONTENT_TYPE_HEADER = "content-type";
  public static final String SCHEMA_HEADER = "__value_schema_id";

  public Payload(byte[] value, @Nullable String contentType, byte @Nullable [] schemaHeader) {
    this(value, contentType, schemaHeader, null);
  }

  public static Payload of(byte[] value) {
    return new Payload(value, null, null);
  }

  /** The value's Schema Registry frame, or null if it has none or a damaged one. */
  public Frame.@Nullable SchemaId writerSchema() {
    try {
      Frame frame = frame();
      return frame == null ? null : frame.schema();
    } catch (Unreadable reportedWhenRead) {
      return null;
    }
  }

  /**
   * A schema id in a header takes precedence over one before the value, as in Confluent's
   * deserializers.
   */
  @Nullable Frame frame() throws Unreadable {
    if (schemaHeader != null) {
      return Frame.parse(schemaHeader);
    }
    // UTF-16 can start with a zero too.
    return Frame.starts(value) && Texts.evidentCharset(value).isEmpty() ? Frame.parse(value) : null;
  }
}
