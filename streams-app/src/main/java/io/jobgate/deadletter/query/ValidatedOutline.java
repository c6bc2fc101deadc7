package io.jobgate.deadletter.query;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.WireFormat;
import io.jobgate.kafka.ValidatedRecords;
import io.jobgate.v1.Source;
import io.jobgate.v1.Task;
import io.jobgate.v1.ValidatedJob;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What the indexes need of a ValidatedJob. All else is skipped, as every published job is read. */
record ValidatedOutline(Source source, List<byte[]> taskIds) {
  private static final int SOURCE_TAG =
      ValidatedJob.SOURCE_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int TASK_TAG =
      ValidatedJob.TASKS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int TASK_ID_TAG =
      Task.TASK_ID_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  /** The outline is empty where the value is not a ValidatedJob. */
  static ValidatedOutline of(byte[] validated) {
    int start =
        validated.length > ValidatedRecords.FRAME_BYTES && validated[0] == 0
            ? ValidatedRecords.FRAME_BYTES
            : 0;
    CodedInputStream in = CodedInputStream.newInstance(validated, start, validated.length - start);
    Source source = Source.getDefaultInstance();
    List<byte[]> taskIds = new ArrayList<>(2);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        switch (tag) {
          case SOURCE_TAG ->
              source = in.readMessage(Source.parser(), ExtensionRegistryLite.getEmptyRegistry());
          case TASK_TAG -> readTask(in, taskIds);
          default -> in.skipField(tag);
        }
      }
      return new ValidatedOutline(source, taskIds);
    } catch (IOException notOurs) {
      return new ValidatedOutline(Source.getDefaultInstance(), List.of());
    }
  }

  private static void readTask(CodedInputStream in, List<byte[]> taskIds) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag == TASK_ID_TAG) {
        taskIds.add(in.readByteArray());
      } else {
        in.skipField(tag);
      }
    }
    in.popLimit(outer);
  }
}
