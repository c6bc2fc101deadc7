package io.jobgate.codec;

/** Protobuf's three encodings. */
public enum Format {
  BINARY,
  JSON,
  TEXT
}
