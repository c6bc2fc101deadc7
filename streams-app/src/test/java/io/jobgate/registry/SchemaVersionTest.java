package io.jobgate.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FileDescriptor;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaVersionTest {
  static final SchemaVersion FIRST = SchemaVersion.released().get(0);

  /** The first release, with one more field in a top-level message of either file. */
  static SchemaVersion withFieldIn(String message) throws DescriptorValidationException {
    FileDescriptor ndd = withFieldIn(message, FIRST.file().getDependencies().get(0));
    return new SchemaVersion(withFieldIn(message, FIRST.file(), ndd), FIRST.textResource());
  }

  private static FileDescriptor withFieldIn(
      String message, FileDescriptor file, FileDescriptor... imports)
      throws DescriptorValidationException {
    FileDescriptorProto.Builder proto = file.toProto().toBuilder();
    proto.getMessageTypeBuilderList().stream()
        .filter(each -> each.getName().equals(message))
        .forEach(
            each ->
                each.addFieldBuilder()
                    .setName("added")
                    .setNumber(99)
                    .setLabel(FieldDescriptorProto.Label.LABEL_OPTIONAL)
                    .setType(FieldDescriptorProto.Type.TYPE_STRING));
    return FileDescriptor.buildFrom(proto.build(), imports);
  }

  @ParameterizedTest
  @CsvSource({
    "SolveRequest,true",
    "Vehicle,true",
    "ValidatedJob,false",
    "Job,false",
    "Window,false"
  })
  void shouldSeeOnlyChangesThatReachValidatedJob(String message, boolean same)
      throws DescriptorValidationException {
    assertThat(withFieldIn(message).hasSameOutputAs(FIRST)).isEqualTo(same);
  }

  /** Some registries match a schema byte for byte, comments included. */
  @Test
  void shouldKeepTheFirstReleaseAsItWasRegistered() throws NoSuchAlgorithmException {
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (FileDescriptor file : List.of(FIRST.file(), FIRST.file().getDependencies().get(0))) {
      digest.update((SchemaVersion.descriptor(file) + FIRST.text(file)).getBytes(UTF_8));
    }

    assertThat(HexFormat.of().formatHex(digest.digest()))
        .isEqualTo("6d542d5610e76e0c65181c77a0bf7fcaf76628850bd3e7e02b206e72a5703e0c");
  }
}
