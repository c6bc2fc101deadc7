package io.jobgate.read;

import org.jspecify.annotations.Nullable;

/** A value, with the headers that say how it is written. */
public record Payload(byte[] value, @Nullable String contentType, byte @Nullable [] schemaHeader) {
  public static final String CONTENT_TYPE_HEADER = "content-type";
  public static final String SCHEMA_HEADER = "__value_schema_id";

  public static Payload of(byte[] value) {
    return new Payload(value, null, null);
  }
}
