package io.jobgate.registry;

import static io.jobgate.finding.MessageText.quote;
import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The names and field numbers of a producer's schema, which are enough to tell one message type
 * from another.
 */
record SchemaOutline(String name, Map<Integer, String> fields, List<SchemaOutline> messages) {
  /** How many fields must agree for a message of another name to count as a copy. */
  private static final int ENOUGH_FIELDS = 3;

  /** Reads .proto text or a descriptor in base64, as registries return either. */
  static Optional<SchemaOutline> ofFile(String schema) {
    try {
      if (schema.indexOf('{') < 0) {
        FileDescriptorProto file =
            FileDescriptorProto.parseFrom(Base64.getDecoder().decode(schema.strip()));
        return Optional.of(
            new SchemaOutline(
                file.getPackage(), Map.of(), ofDescriptors(file.getMessageTypeList())));
      }
      ProtoFileElement file = ProtoParser.Companion.parse(Location.get(""), schema);
      return Optional.of(
          new SchemaOutline(
              requireNonNullElse(file.getPackageName(), ""),
              Map.of(),
              ofElements(file.getTypes())));
    } catch (InvalidProtocolBufferException | RuntimeException | StackOverflowError notProtobuf) {
      return Optional.empty();
    }
  }

  private static List<SchemaOutline> ofDescriptors(List<DescriptorProto> messages) {
    List<SchemaOutline> outlines = new ArrayList<>();
    for (DescriptorProto message : messages) {
      Map<Integer, String> fields = new HashMap<>();
      message.getFieldList().forEach(field -> fields.put(field.getNumber(), field.getName()));
      outlines.add(
          new SchemaOutline(message.getName(), fields, ofDescriptors(message.getNestedTypeList())));
    }
    return outlines;
  }

  /** Indexes count messages only, not enums. */
  private static List<SchemaOutline> ofElements(List<TypeElement> types) {
    List<SchemaOutline> outlines = new ArrayList<>();
    for (TypeElement type : types) {
      if (type instanceof MessageElement message) {
        Map<Integer, String> fields = new HashMap<>();
        Stream.concat(
                message.getFields().stream(),
                message.getOneOfs().stream().flatMap(choice -> choice.getFields().stream()))
            .forEach(field -> fields.put(field.getTag(), field.getName()));
        outlines.add(
            new SchemaOutline(message.getName(), fields, ofElements(message.getNestedTypes())));
      }
    }
    return outlines;
  }

  /** Why the message at the indexes is not of the expected type; empty if it is. */
  Optional<String> mismatch(List<Integer> indexes, Descriptor expected) {
    SchemaOutline message = this;
    String fullName = name;
    for (int index : indexes) {
      if (index >= message.messages.size()) {
        return Optional.of("it has no message at the indexes " + indexes);
      }
      message = message.messages.get(index);
      fullName = fullName.isEmpty() ? message.name : fullName + "." + message.name;
    }
    if (message.isCopyOf(expected)) {
      return Optional.empty();
    }
    return Optional.of(
        "the record is a "
            + quote(fullName)
            + (message.name.equals(expected.getName()) ? " with other fields" : ""));
  }

  /** A writer's own copy may be trimmed, restyled, renamed, or in another package. */
  private boolean isCopyOf(Descriptor expected) {
    int agreeing = 0;
    int differing = 0;
    for (FieldDescriptor field : expected.getFields()) {
      String written = fields.get(field.getNumber());
      if (written != null && written.replace("_", "").equalsIgnoreCase(field.getName())) {
        agreeing++;
      } else if (written != null) {
        differing++;
      }
    }
    return name.equals(expected.getName())
        ? agreeing > differing
        : agreeing >= ENOUGH_FIELDS && differing == 0;
  }
}
