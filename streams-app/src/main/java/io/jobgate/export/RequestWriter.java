package io.jobgate.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import com.google.protobuf.WireFormat;
import io.jobgate.codec.Json;
import io.jobgate.finding.Failure;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import io.jobgate.ndd.SolveRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes a SolveRequest entry by entry, with the bytes that protobuf would give for the whole. */
final class RequestWriter {
  private static final List<FieldDescriptor> FIELDS = Model.getDescriptor().getFields();

  private final Model references;
  private final Iterable<Job> jobs;

  RequestWriter(Model references, Iterable<Job> jobs) {
    this.references = references;
    this.jobs = jobs;
  }

  void writeJson(OutputStream out) throws IOException {
    print(out, "{\n  \"model\": {");
    String separator = "\n";
    for (FieldDescriptor field : FIELDS) {
      boolean started = false;
      for (Message entry : entries(field)) {
        print(
            out,
            started
                ? ", "
                : separator
                    + "    \""
                    + field.getJsonName()
                    + (field.isRepeated() ? "\": [" : "\": "));
        print(out, Json.pretty(entry).replace("\n", "\n    "));
        started = true;
        separator = ",\n";
      }
      if (started && field.isRepeated()) {
        print(out, "]");
      }
    }
    print(out, "\n  }\n}\n");
  }

  void writeText(OutputStream out) throws IOException {
    print(out, "model {\n");
    for (FieldDescriptor field : FIELDS) {
      for (Message entry : entries(field)) {
        // Fields of a newer schema have no names, and text with their numbers cannot be read back.
        Message named =
            DiscardUnknownFieldsParser.wrap(entry.getParserForType())
                .parseFrom(entry.toByteString());
        print(
            out,
            "  "
                + field.getName()
                + " {\n"
                + TextFormat.printer().printToString(named).indent(4)
                + "  }\n");
      }
    }
    print(out, "}\n");
  }

  /** The Model's length comes first, so the size of its jobs field must be known beforehand. */
  void writeBinary(OutputStream out, long jobBytes) throws IOException {
    long modelBytes = references.getSerializedSize() + jobBytes;
    long requestBytes =
        CodedOutputStream.computeTagSize(SolveRequest.MODEL_FIELD_NUMBER)
            + CodedOutputStream.computeUInt64SizeNoTag(modelBytes)
            + modelBytes;
    if (requestBytes > Integer.MAX_VALUE) {
      throw new Failure(
          "in binary the request has "
              + requestBytes
              + " bytes, and protobuf reads less than 2 GiB; split the plan");
    }
    CodedOutputStream coded = CodedOutputStream.newInstance(out);
    coded.writeTag(SolveRequest.MODEL_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    coded.writeUInt64NoTag(modelBytes);
    for (FieldDescriptor field : FIELDS) {
      for (Message entry : entries(field)) {
        coded.writeMessage(field.getNumber(), entry);
      }
    }
    coded.flush();
  }

  private Iterable<? extends Message> entries(FieldDescriptor field) {
    if (field.getNumber() == Model.JOBS_FIELD_NUMBER) {
      return jobs;
    }
    Object value = references.getField(field);
    return field.isRepeated()
        ? ((List<?>) value).stream().map(Message.class::cast).toList()
        : List.of((Message) value);
  }

  private static void print(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }
}
