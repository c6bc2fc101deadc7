package io.jobgate.codec;

import com.google.protobuf.CodedInputStream;
import io.jobgate.finding.Limits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/**
 * Confluent's reference to a writer's schema, as it stands before a value or in a header.
 *
 * @param indexes the path to the message in the schema's file
 * @param length how many bytes the frame takes
 */
public record Frame(SchemaId schema, List<Integer> indexes, int length) {
  /** A registry's name for a schema: a number, or a GUID. */
  public record SchemaId(String value, boolean isGuid) {}

  /** No protobuf message starts with either magic byte, as there is no field 0. */
  static boolean starts(byte[] bytes) {
    return bytes.length > 0 && (bytes[0] == 0 || bytes[0] == 1);
  }

  static Frame parse(byte[] bytes) throws Unreadable {
    int idEnd = starts(bytes) && bytes[0] == 0 ? 5 : 17;
    if (!starts(bytes) || bytes.length <= idEnd) {
      throw broken(starts(bytes) ? "is cut short" : "has no magic byte");
    }
    var id = ByteBuffer.wrap(bytes);
    SchemaId schema =
        bytes[0] == 0
            ? new SchemaId(Integer.toString(id.getInt(1)), false)
            : new SchemaId(new UUID(id.getLong(1), id.getLong(9)).toString(), true);
    try {
      CodedInputStream in = CodedInputStream.newInstance(bytes, idEnd, bytes.length - idEnd);
      int count = in.readSInt32();
      if (count < 0 || count > Limits.NESTING) {
        throw broken("has no message indexes, as when it frames Avro or JSON");
      }
      List<Integer> indexes = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        indexes.add(in.readSInt32());
      }
      if (indexes.stream().anyMatch(index -> index < 0)) {
        throw broken("has a negative message index");
      }
      return new Frame(schema, count == 0 ? List.of(0) : indexes, idEnd + in.getTotalBytesRead());
    } catch (IOException e) {
      throw broken("is cut short");
    }
  }

  static Unreadable broken(String problem) {
    return new Unreadable(
        "the Confluent frame " + problem,
        "write the record with Confluent's protobuf serializer, or send plain protobuf");
  }
}
