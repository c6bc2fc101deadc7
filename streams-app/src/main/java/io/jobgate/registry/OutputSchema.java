package io.jobgate.registry;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.Failure;
import io.jobgate.json.Json;
import java.util.function.Function;

/** Registers ValidatedJob's file with its imports as references, or only looks them up. */
final class OutputSchema {
  private final RegistryClient client;
  private final RegistrySettings settings;
  private final SchemaVersion current;

  OutputSchema(RegistryClient client, RegistrySettings settings, SchemaVersion current) {
    this.client = client;
    this.settings = settings;
    this.current = current;
  }

  /**
   * Prefers a released version that describes the same output. An upgrade then needs no new
   * registration, and the id in the frames stays as it is.
   */
  int idUnder(String subject) throws Outage {
    for (SchemaVersion released : SchemaVersion.released()) {
      if (released.hasSameOutputAs(current)) {
        RegistryClient.Answer found = lookUp(subject, released);
        if (hasId(found)) {
          return found.body().path("id").asInt();
        }
      }
    }
    FileDescriptor file = current.file();
    RegistryClient.Answer answer =
        settings.autoRegister()
            ? resolve(subject, file, SchemaVersion::descriptor, /* register= */ true)
            : lookUp(subject, current);
    if (hasId(answer)) {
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

  private static boolean hasId(RegistryClient.Answer answer) {
    return answer.isSuccess() && answer.body().path("id").isInt();
  }

  /** jobgate registers descriptors, and people register the .proto files. */
  private RegistryClient.Answer lookUp(String subject, SchemaVersion version) throws Outage {
    RegistryClient.Answer answer =
        resolve(subject, version.file(), SchemaVersion::descriptor, /* register= */ false);
    return answer.isSuccess()
        ? answer
        : resolve(subject, version.file(), version::text, /* register= */ false);
  }

  /** The subject's version with this file, or the first refusal. */
  private RegistryClient.Answer resolve(
      String subject, FileDescriptor file, Function<FileDescriptor, String> form, boolean register)
      throws Outage {
    ObjectNode schema = Json.object().put("schemaType", "PROTOBUF").put("schema", form.apply(file));
    ArrayNode references = schema.putArray("references");
    for (FileDescriptor imported : file.getDependencies()) {
      RegistryClient.Answer found = resolve(imported.getName(), imported, form, register);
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
    if (register) {
      RegistryClient.Answer registered = client.send(path + "/versions", schema);
      if (!registered.isSuccess()) {
        return registered;
      }
    }
    return client.send(path, schema);
  }
}
