package io.jobgate.plan;

import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.stream.Stream;

/** The key of a reference record: {@code dimensions}, or a kind and an id, as in location/depot. */
public record ReferenceKey(ReferenceKind kind, String id) {
  public static final String FORMS =
      Stream.of(ReferenceKind.values())
          .map(kind -> new ReferenceKey(kind, "ID").toString())
          .collect(joining(", "));

  public static Optional<ReferenceKey> parse(String key) {
    for (ReferenceKind kind : ReferenceKind.values()) {
      if (kind == ReferenceKind.DIMENSIONS
          ? key.equals(kind.prefix())
          : key.startsWith(kind.prefix() + "/") && key.length() > kind.prefix().length() + 1) {
        return Optional.of(
            new ReferenceKey(
                kind, key.substring(Math.min(key.length(), kind.prefix().length() + 1))));
      }
    }
    return Optional.empty();
  }

  public static ReferenceKey of(ReferenceKind kind, Message message) {
    return new ReferenceKey(kind, kind.idOf(message));
  }

  /** Parses a value that was checked before it was stored. */
  public Message decode(ByteString binary) {
    try {
      return kind.prototype().getParserForType().parseFrom(binary);
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String toString() {
    return kind == ReferenceKind.DIMENSIONS ? kind.prefix() : kind.prefix() + "/" + id;
  }
}
