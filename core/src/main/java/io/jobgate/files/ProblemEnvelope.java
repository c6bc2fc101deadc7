package io.jobgate.files;

import static io.jobgate.finding.MessageText.quote;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import io.jobgate.finding.Rule;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The start of the binary envelope in which Icepack's clients send a problem.
 *
 * @param length how many bytes come before the content
 */
record ProblemEnvelope(String type, int subType, int length) {
  private static final String NDD = "ndd-cmibu6krtqja";
  private static final Pattern TYPE = Pattern.compile("[\\w-]{1,64}");
  private static final int TYPE_TAG = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SUB_TYPE_TAG = 2 << 3 | WireFormat.WIRETYPE_VARINT;
  private static final int CONTENT_TAG = 3 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  /** Null unless the file starts with one. */
  static @Nullable ProblemEnvelope in(byte[] head) {
    try {
      CodedInputStream in = CodedInputStream.newInstance(head);
      String type = in.readTag() == TYPE_TAG ? in.readString() : "";
      int tag = in.readTag();
      boolean hasSubType = tag == SUB_TYPE_TAG;
      int subType = hasSubType ? in.readInt32() : 0;
      // A proto3 writer omits the subType 0, and the rest looks like a job's id and dropoff.
      if (!TYPE.matcher(type).matches()
          || !(hasSubType || type.equals(NDD))
          || (hasSubType ? in.readTag() : tag) != CONTENT_TAG) {
        return null;
      }
      long contentBytes = in.readRawVarint32();
      return in.getTotalBytesRead() + contentBytes < head.length
          ? null
          : new ProblemEnvelope(type, subType, in.getTotalBytesRead());
    } catch (IOException notProtobuf) {
      return null;
    }
  }

  /** Why its content is no NDD.SolveRequest, if it is not. */
  Optional<FileEntry> refusal() {
    if (!type.equals(NDD)) {
      return Optional.of(
          FileEntry.broken(
              0,
              Rule.UNREADABLE,
              "the file is a ProblemEnvelope of type "
                  + quote(type)
                  + ", another of Icepack's models",
              "give one of type " + NDD));
    }
    return subType == 0
        ? Optional.empty()
        : Optional.of(
            FileEntry.broken(
                0,
                Rule.UNREADABLE,
                "the file is a ProblemEnvelope of subType "
                    + subType
                    + ", so it holds a solver's output",
                "give the request's envelope, whose subType is 0"));
  }
}
