package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * One version of ValidatedJob's file and its imports, in the two forms that a registry may hold.
 *
 * @param textResource from a file's name to the resource that has its text
 */
record SchemaVersion(FileDescriptor file, UnaryOperator<String> textResource) {
  /** Oldest first. Each names a directory of resources, which must never change. */
  private static final List<String> RELEASES = List.of("0.1.0");

  static SchemaVersion current() {
    return new SchemaVersion(ValidatedJob.getDescriptor().getFile(), name -> "/" + name);
  }

  static List<SchemaVersion> released() {
    return RELEASES.stream()
        .map(
            release ->
                new SchemaVersion(
                    load(release, current().file.getName()), name -> release + "/" + name + ".txt"))
        .toList();
  }

  /** Whether ValidatedJob, and every type that it contains, is declared alike in both. */
  boolean hasSameOutputAs(SchemaVersion other) {
    return outputTypes().equals(other.outputTypes());
  }

  /** The file's one import, which has none of its own. */
  FileDescriptor imported() {
    return file.getDependencies().get(0);
  }

  String text(FileDescriptor part) {
    return resource(textResource.apply(part.getName()));
  }

  /** Confluent's JavaScript client can read only this form, and some registries never convert. */
  static String descriptor(FileDescriptor part) {
    FileDescriptorProto.Builder proto = part.toProto().toBuilder();
    part.getMessageTypes()
        .forEach(message -> addJsonNames(message, proto.getMessageTypeBuilder(message.getIndex())));
    return Base64.getEncoder().encodeToString(proto.build().toByteArray());
  }

  private Map<String, Message> outputTypes() {
    Map<String, Message> types = new HashMap<>();
    // A frame always names the file's first message.
    collect(file.getMessageTypes().get(0), types);
    return types;
  }

  private static void collect(Descriptor message, Map<String, Message> types) {
    DescriptorProto.Builder declaration = message.toProto().toBuilder();
    addJsonNames(message, declaration);
    if (types.put(message.getFullName(), declaration.build()) != null) {
      return;
    }
    for (FieldDescriptor field : message.getFields()) {
      if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE) {
        collect(field.getMessageType(), types);
      } else if (field.getJavaType() == FieldDescriptor.JavaType.ENUM) {
        types.put(field.getEnumType().getFullName(), field.getEnumType().toProto());
      }
    }
  }

  /** Adds JSON names, which Java's embedded descriptors leave out and not every reader derives. */
  private static void addJsonNames(Descriptor message, DescriptorProto.Builder proto) {
    message
        .getFields()
        .forEach(field -> proto.getFieldBuilder(field.getIndex()).setJsonName(field.getJsonName()));
    message
        .getNestedTypes()
        .forEach(nested -> addJsonNames(nested, proto.getNestedTypeBuilder(nested.getIndex())));
  }

  private static FileDescriptor load(String release, String name) {
    try {
      FileDescriptorProto proto =
          FileDescriptorProto.parseFrom(
              Base64.getDecoder().decode(resource(release + "/" + name + ".base64")));
      List<FileDescriptor> imports = new ArrayList<>();
      proto.getDependencyList().forEach(imported -> imports.add(load(release, imported)));
      return FileDescriptor.buildFrom(proto, imports.toArray(FileDescriptor[]::new));
    } catch (InvalidProtocolBufferException | DescriptorValidationException e) {
      throw new IllegalStateException("the jar's copy of " + name + " is damaged", e);
    }
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(SchemaVersion.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
