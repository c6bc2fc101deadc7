package io.jobgate.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.NddProto;
import io.jobgate.stored.StoredProto;
import io.jobgate.v1.ValidatedJob;
import io.jobgate.v1.ValidatedJobProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Every field and enum value ever released stands in a list that only grows. */
class SchemaLockTest {
  private static final Path LOCK = Path.of("src/test/resources/formats/fields.txt");

  private final List<String> current = new ArrayList<>();

  SchemaLockTest() {
    for (FileDescriptor file :
        List.of(
            NddProto.getDescriptor(),
            ValidatedJobProto.getDescriptor(),
            StoredProto.getDescriptor())) {
      file.getMessageTypes().forEach(this::add);
      file.getEnumTypes().forEach(this::add);
    }
  }

  private void add(Descriptor message) {
    for (FieldDescriptor field : message.getFields()) {
      String label =
          field.isRepeated()
              ? "repeated"
              : field.isRequired()
                  ? "required"
                  : field.getRealContainingOneof() != null
                      ? "oneof"
                      : field.hasPresence() ? "optional" : "implicit";
      String type =
          field.toProto().hasTypeName() ? field.toProto().getTypeName() : field.getType().name();
      current.add(
          field.getFullName()
              + " = "
              + field.getNumber()
              + " "
              + label
              + " "
              + type
              + (field.hasDefaultValue() ? " " + field.toProto().getDefaultValue() : ""));
    }
    message.getNestedTypes().forEach(this::add);
    message.getEnumTypes().forEach(this::add);
  }

  private void add(EnumDescriptor type) {
    type.getValues().forEach(value -> current.add(value.getFullName() + " = " + value.getNumber()));
  }

  @Test
  void shouldNotRenumberRetypeOrRemoveAField() throws IOException {
    assertThat(current).containsAll(Files.readAllLines(LOCK));
  }

  @Test
  void shouldListEveryNewField() throws IOException {
    List<String> unlisted = new ArrayList<>(current);
    unlisted.removeAll(Files.readAllLines(LOCK));
    if (System.getProperty("rewrite") != null) {
      Files.write(LOCK, unlisted, StandardOpenOption.APPEND);
    }

    assertThat(Files.readAllLines(LOCK))
        .as("-Drewrite adds new fields to %s", LOCK)
        .containsAll(current);
  }

  @Test
  void shouldKeepTheMessageIndexesThatFramesHold() {
    assertThat(
            List.of(
                Job.getDescriptor().getIndex(),
                Job.Task.getDescriptor().getIndex(),
                ValidatedJob.getDescriptor().getIndex()))
        .containsExactly(7, 1, 0);
  }
}
