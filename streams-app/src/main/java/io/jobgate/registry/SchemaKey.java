package io.jobgate.registry;

import io.jobgate.codec.Frame;
import org.jspecify.annotations.Nullable;

/** Names a schema. An id is unique only within a context, which the subject selects. */
record SchemaKey(Frame.SchemaId id, @Nullable String subject) {
  static SchemaKey of(Frame.SchemaId id, @Nullable String topic) {
    return new SchemaKey(id, topic == null || id.isGuid() ? null : subjectOf(topic));
  }

  static String subjectOf(String topic) {
    return topic + "-value";
  }

  SchemaKey withoutSubject() {
    return new SchemaKey(id, null);
  }

  String path() {
    return (id.isGuid() ? "/schemas/guids/" : "/schemas/ids/")
        + id.value()
        + (subject == null ? "" : "?subject=" + RegistryClient.encode(subject));
  }
}
