package io.jobgate.deadletter;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import io.jobgate.read.Payload;
import io.jobgate.v1.Source;
import java.util.List;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** A record as it was read, which is all that its dead letter needs. */
public record Input(
    Source source, byte @Nullable [] key, byte @Nullable [] value, List<Header> headers) {
  /** The value with the headers that say how to read it. Null for a tombstone. */
  public @Nullable Payload payload() {
    if (value == null) {
      return null;
    }
    String contentType = null;
    byte[] schema = null;
    for (Header header : headers) {
      if (header.value() != null && header.key().equalsIgnoreCase(Payload.CONTENT_TYPE_HEADER)) {
        contentType = new String(header.value(), UTF_8);
      } else if (header.value() != null && header.key().equals(Payload.SCHEMA_HEADER)) {
        schema = header.value();
      }
    }
    return new Payload(value, contentType, schema);
  }

  /** The headers that go on to the validated record, such as tracing. */
  public List<Header> headersToPassOn() {
    return headers.isEmpty()
        ? headers
        : headers.stream()
            .filter(
                header ->
                    !LetterHeaders.isReserved(header.key())
                        && !LetterHeaders.describesEncoding(header.key()))
            .toList();
  }

  /** The size of the key and the sender's own headers. */
  public long metadataBytes() {
    long size = key == null ? 0 : key.length;
    for (Header header : headers) {
      size += LetterHeaders.isReserved(header.key()) ? 0 : sizeOf(header);
    }
    return size;
  }

  /** As Kafka stores it: name and value, each after its length. */
  static int sizeOf(Header header) {
    int name = header.key().getBytes(UTF_8).length;
    int value = header.value() == null ? 0 : header.value().length;
    return CodedOutputStream.computeSInt32SizeNoTag(name)
        + name
        + CodedOutputStream.computeSInt32SizeNoTag(value)
        + value;
  }
}
