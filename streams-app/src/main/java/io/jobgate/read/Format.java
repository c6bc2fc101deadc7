package io.jobgate.read;

/** Protobuf's three encodings. */
public enum Format {
  BINARY,
  JSON,
  TEXT
}
