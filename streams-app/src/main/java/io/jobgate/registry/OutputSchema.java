package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.DescriptorProtos;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.Failure;
import io.jobgate.json.Json;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.function.Function;

/** Registers ValidatedJob's file with its imports as references, or only looks them up. */
final class OutputSchema {

  private final RegistryClient client;
  private final RegistrySettings settings;

  OutputSchema(RegistryClient client, RegistrySettings settings) {
    this.client = client;
    this.settings = settings;
  }

  int idUnder(String subject) throws Outage {
    FileDescriptor file = ValidatedJob.getDescriptor().getFile();
    RegistryClient.Answer answer = resolve(subject, file, OutputSchema::descriptor);
    if (!answer.isSuccess() && !settings.autoRegister()) {
      // People register the .proto files themselves.
      answer = resolve(subject, file, OutputSchema::text);
    }
    if (answer.isSuccess() && answer.body().path("id").isInt()) {
      return answer.body().path("id").asInt();
    }
    String advice =
        answer.status() == 409
            ? "the subject holds an incompatible schema; delete it or relax its compatibility"
            : !settings.autoRegister() && answer.errorCode() / 100 == 404
                ? "auto.register.schemas is false, so register ndd/ndd.proto and "
                    + file.getName()
                    + " first"
                : "check that --schema-registry-url is the root of a Confluent-compatible API";
    throw new Failure(
        "cannot "
            + (settings.autoRegister() ? "register" : "find")
            + " ValidatedJob under subject "
            + subject
            + " at "
            + settings
            + " ("
            + answer.describe()
            + "); "
            + advice);
  }

  /** The subject's version with this file, or the first refusal. */
  private RegistryClient.Answer resolve(
      String subject, FileDescriptor file, Function<FileDescriptor, String> form) throws Outage {
    ObjectNode schema = Json.object().put("schemaType", "PROTOBUF").put("schema", form.apply(file));
    ArrayNode references = schema.putArray("references");
    for (FileDescriptor imported : file.getDependencies()) {
      RegistryClient.Answer found = resolve(imported.getName(), imported, form);
      if (!found.isSuccess()) {
        return found;
      }
      references
          .addObject()
          .put("name", imported.getName())
          .put("subject", imported.getName())
          .put("version", found.body().path("version").asInt());
    }
    String path = RegistryClient.subjectPath(subject);
    if (settings.autoRegister()) {
      RegistryClient.Answer registered = client.send(path + "/versions", schema);
      if (!registered.isSuccess()) {
        return registered;
      }
    }
    return client.send(path, schema);
  }

  /** Confluent's JavaScript client can read only this form, and some registries never convert. */
  private static String descriptor(FileDescriptor file) {
    return Base64.getEncoder().encodeToString(withJsonNames(file).toByteArray());
  }

  /** Java's embedded descriptors leave them out, and not every reader derives them. */
  private static FileDescriptorProto withJsonNames(FileDescriptor file) {
    FileDescriptorProto.Builder proto = file.toProto().toBuilder();
    file.getMessageTypes()
        .forEach(message -> addJsonNames(message, proto.getMessageTypeBuilder(message.getIndex())));
    return proto.build();
  }

  private static void addJsonNames(
      Descriptor message, DescriptorProtos.DescriptorProto.Builder proto) {
    message
        .getFields()
        .forEach(field -> proto.getFieldBuilder(field.getIndex()).setJsonName(field.getJsonName()));
    message
        .getNestedTypes()
        .forEach(nested -> addJsonNames(nested, proto.getNestedTypeBuilder(nested.getIndex())));
  }

  private static String text(FileDescriptor file) {
    try (InputStream in =
        requireNonNull(ValidatedJob.class.getResourceAsStream("/" + file.getName()))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
