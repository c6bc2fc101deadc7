package io.jobgate.registry;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.codec.Json;
import io.jobgate.finding.Failure;
import io.jobgate.registry.RegistryClient.Answer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds ValidatedJob's file in a registry, or registers it with its one import as a reference. */
final class OutputSchema {
  private static final Logger LOG = LoggerFactory.getLogger(OutputSchema.class);

  private static final int READ_ONLY = 42205;
  private static final String CHECK_URL =
      "check that --schema-registry-url is the root of a Confluent-compatible API";

  private final RegistryClient client;
  private final RegistrySettings settings;
  private final SchemaVersion current;
  private final String importName;

  /** Released versions come first, so that an upgrade keeps the id in the frames as it is. */
  private final List<SchemaVersion> usable;

  /** One way in which a registry may hold a file. */
  private record Spelling(String schema, String query) {}

  /** The last answer of a registration, and the subject that it is about. */
  private record Outcome(String subject, Answer answer) {}

  OutputSchema(RegistryClient client, RegistrySettings settings, SchemaVersion current) {
    this.client = client;
    this.settings = settings;
    this.current = current;
    importName = current.imported().getName();
    usable =
        Stream.concat(
                SchemaVersion.released().stream().filter(current::hasSameOutputAs),
                Stream.of(current))
            .toList();
  }

  int idUnder(String subject) throws Outage {
    List<Integer> imports = importVersions();
    if (!imports.isEmpty() && mayExist(subject)) {
      for (Spelling spelling : spellings(SchemaVersion::file)) {
        for (int importVersion : imports) {
          Optional<Answer> found = lookUp(subject, spelling, importVersion);
          if (found.isPresent()) {
            return found.get().body().path("id").asInt();
          }
        }
      }
    }
    if (!settings.autoRegister()) {
      String missing = imports.isEmpty() ? importName : subject;
      throw failure(
          "find",
          missing,
          "; auto.register.schemas is false, so "
              + registerByHand(missing, subject)
              + ". If that is done, "
              + CHECK_URL);
    }
    Outcome outcome = register(subject, imports.isEmpty() ? null : imports.get(0));
    if (!hasId(outcome.answer())) {
      throw failure(
          "register",
          outcome.subject(),
          " (" + outcome.answer().describe() + "); " + advice(outcome, subject));
    }
    return outcome.answer().body().path("id").asInt();
  }

  private List<Integer> importVersions() throws Outage {
    List<Integer> versions = new ArrayList<>();
    if (mayExist(importName)) {
      for (Spelling spelling : spellings(SchemaVersion::imported)) {
        lookUp(importName, spelling, null).ifPresent(found -> versions.add(versionIn(found)));
      }
    }
    return versions.stream().distinct().toList();
  }

  /** The first release registered descriptors. People register text, which a shell may trim. */
  private List<Spelling> spellings(Function<SchemaVersion, FileDescriptor> part) {
    return usable.stream()
        .flatMap(
            version -> {
              String text = version.text(part.apply(version));
              return Stream.of(
                  new Spelling(SchemaVersion.descriptor(part.apply(version)), ""),
                  new Spelling(text, ""),
                  new Spelling(text.stripTrailing(), ""),
                  new Spelling(text, "?normalize=true"));
            })
        .distinct()
        .toList();
  }

  private boolean mayExist(String subject) throws Outage {
    return client.exchange(RegistryClient.subjectPath(subject) + "/versions/latest", null).status()
        != 404;
  }

  private Optional<Answer> lookUp(
      String subject, Spelling spelling, @Nullable Integer importVersion) throws Outage {
    String path = RegistryClient.subjectPath(subject) + spelling.query();
    ObjectNode body = body(spelling.schema(), importVersion);
    for (boolean isRepeat = false; ; isRepeat = true) {
      try {
        return Optional.of(client.send(path, body)).filter(OutputSchema::hasId);
      } catch (Outage e) {
        // A registry may answer 500 for a spelling that it cannot parse. That is no outage if it
        // answers for the subject in between.
        if (e.status() != 500) {
          throw e.about("subject " + subject);
        }
        if (!mayExist(subject) || isRepeat) {
          return Optional.empty();
        }
      }
    }
  }

  private Outcome register(String subject, @Nullable Integer importVersion) throws Outage {
    if (!wantsDescriptors(subject)) {
      return registerFiles(subject, current::text, importVersion);
    }
    Outcome outcome = registerFiles(subject, SchemaVersion::descriptor, null);
    if (outcome.answer().status() != 422 || outcome.answer().errorCode() == READ_ONLY) {
      return outcome;
    }
    LOG.info("The schema registry refuses descriptors, so {} is registered as text", subject);
    return registerFiles(subject, current::text, null);
  }

  /**
   * Apicurio returns a schema as it was given, and Confluent's JavaScript client reads only
   * descriptors. Anywhere else a descriptor gains nothing, and Karapace is damaged by one.
   * Apicurio's own compatibility check cannot read one either.
   */
  private boolean wantsDescriptors(String subject) throws Outage {
    return settings.urls().stream().allMatch(url -> url.contains("/apis/ccompat/"))
        && hasNoCompatibilityRule("/config")
        && hasNoCompatibilityRule("/config/" + RegistryClient.encode(importName))
        && hasNoCompatibilityRule("/config/" + RegistryClient.encode(subject));
  }

  private boolean hasNoCompatibilityRule(String path) throws Outage {
    Answer answer = client.exchange(path, null);
    return answer.status() == 404
        || answer.body().path("compatibilityLevel").asText().equals("NONE");
  }

  /** Without {@code importVersion}, the import is registered first. */
  private Outcome registerFiles(
      String subject, Function<FileDescriptor, String> form, @Nullable Integer importVersion)
      throws Outage {
    if (importVersion != null) {
      return registerFile(subject, body(form.apply(current.file()), importVersion));
    }
    Outcome imported = registerFile(importName, body(form.apply(current.imported()), null));
    return hasId(imported.answer())
        ? registerFiles(subject, form, versionIn(imported.answer()))
        : imported;
  }

  private Outcome registerFile(String subject, ObjectNode body) throws Outage {
    String path = RegistryClient.subjectPath(subject);
    try {
      Answer answer = client.exchange(path + "/versions", body);
      // Only a look-up tells the version. After a refusal, it shows that the credentials do work.
      if (answer.isSuccess() || answer.isDenied()) {
        Answer found = client.send(path, body);
        return new Outcome(subject, found.isSuccess() || answer.isSuccess() ? found : answer);
      }
      return new Outcome(subject, answer);
    } catch (Outage e) {
      throw e.about("subject " + subject);
    }
  }

  private ObjectNode body(String schema, @Nullable Integer importVersion) {
    ObjectNode body = Json.object().put("schemaType", "PROTOBUF").put("schema", schema);
    var references = body.putArray("references");
    if (importVersion != null) {
      references
          .addObject()
          .put("name", importName)
          .put("subject", importName)
          .put("version", importVersion);
    }
    return body;
  }

  private static boolean hasId(Answer answer) {
    return answer.isSuccess() && answer.body().path("id").isInt();
  }

  private static int versionIn(Answer answer) {
    return answer.body().path("version").asInt();
  }

  private String advice(Outcome outcome, String outputSubject) {
    Answer answer = outcome.answer();
    String byHand = registerByHand(outcome.subject(), outputSubject);
    if (answer.errorCode() == READ_ONLY) {
      return "it is in read-only or import mode; use the registry that takes writes, or there "
          + byHand;
    }
    if (answer.isDenied()) {
      return "these credentials may not write that subject; grant that, or " + byHand;
    }
    return switch (answer.status()) {
      case 409 -> "the subject holds an incompatible schema; delete it or relax its compatibility";
      case 422 -> "check that the registry takes protobuf schemas with references";
      default -> CHECK_URL;
    };
  }

  private String registerByHand(String missing, String outputSubject) {
    return "register "
        + (missing.equals(importName) ? importName + " under its path, and then " : "")
        + current.file().getName()
        + " under "
        + outputSubject;
  }

  private Failure failure(String verb, String subject, String rest) {
    String schema = subject.equals(importName) ? "ValidatedJob's import" : "ValidatedJob";
    return new Failure(
        "cannot " + verb + " " + schema + " under subject " + subject + " at " + settings + rest);
  }
}
