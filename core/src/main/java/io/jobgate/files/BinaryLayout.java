package io.jobgate.files;

import static io.jobgate.finding.MessageText.plural;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import io.jobgate.codec.MessageSchema;
import io.jobgate.finding.Rule;
import io.jobgate.ndd.DimensionConfiguration;
import io.jobgate.ndd.Job;
import io.jobgate.ndd.Model;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Works out whether a binary file holds one job, a Model or length-delimited jobs, since nothing in
 * the file says so.
 */
final class BinaryLayout {
  private static final int FIELD_ONE = 0x0a;
  private static final int FRAMES_TRIED = 16;

  private BinaryLayout() {}

  static boolean isOneJob(byte[] head) {
    return head.length <= JobFile.LARGEST_ENTRY && looksLikeAJob(head);
  }

  static @Nullable MessageSchema modelSchema(byte[] head) {
    MessageSchema schema = schemaByDimensions(head);
    return schema == null && isPartOfAModel(head) ? ModelFile.MODEL : schema;
  }

  /** Protobuf would merge such jobs into one, and all but the last would vanish. */
  static boolean isConcatenated(byte[] value) {
    try {
      UnknownFieldSet fields = UnknownFieldSet.parseFrom(value);
      return fields.getField(Job.ID_FIELD_NUMBER).getLengthDelimitedList().size() > 1
          && fields.getField(Job.PENALTY_FIELD_NUMBER).getFixed32List().size() > 1;
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  private static boolean isPartOfAModel(byte[] head) {
    try {
      Model model = Model.parser().parsePartialFrom(head);
      return !model.hasDimensions()
          && model.getUnknownFields().asMap().isEmpty()
          && model.getLocationsCount() + model.getVehiclesCount() > 0;
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  /** A Model starts with its dimensions, and a SolveRequest with its Model. */
  private static @Nullable MessageSchema schemaByDimensions(byte[] head) {
    try {
      CodedInputStream in = CodedInputStream.newInstance(head);
      for (MessageSchema schema : List.of(ModelFile.MODEL, ModelFile.REQUEST)) {
        if (in.readTag() != FIELD_ONE) {
          return null;
        }
        int length = in.readRawVarint32();
        int start = in.getTotalBytesRead();
        if (length > 0
            && length <= head.length - start
            && isDimensions(ByteString.copyFrom(head, start, length))) {
          return isOneJob(head) ? null : schema;
        }
      }
      return null;
    } catch (IOException notProtobuf) {
      return null;
    }
  }

  private static boolean isDimensions(ByteString bytes) {
    try {
      DimensionConfiguration parsed = DimensionConfiguration.parser().parsePartialFrom(bytes);
      return (parsed.hasWeekLength() && parsed.hasPeriodLength())
          || (parsed.hasTimeConfig() && parsed.getTimeConfig().isInitialized());
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  /**
   * Whether one of the first length-prefixed frames is a job. The first itself may be a bad one.
   */
  static boolean isDelimited(byte[] head) {
    if (isOneJob(head)) {
      return false;
    }
    try {
      CodedInputStream in = CodedInputStream.newInstance(head);
      for (int frame = 0; frame < FRAMES_TRIED && !in.isAtEnd(); frame++) {
        if (looksLikeAJob(in.readByteArray())) {
          return true;
        }
      }
      return false;
    } catch (IOException notFramed) {
      return false;
    }
  }

  private static boolean looksLikeAJob(byte[] bytes) {
    try {
      Job job = Job.parser().parsePartialFrom(bytes);
      return job.hasId() && (job.hasPenalty() || job.getProfile().hasFrequencyType());
    } catch (InvalidProtocolBufferException e) {
      return false;
    }
  }

  static void splitDelimited(FileBytes bytes, Consumer<FileEntry> jobs) throws IOException {
    for (long number = 1; bytes.peek(0) != FileBytes.END; number++) {
      long length = 0;
      int next = 0x80;
      for (int shift = 0; next >= 0x80 && shift < 35; shift += 7) {
        next = bytes.next();
        length |= (long) (next & 0x7f) << shift;
      }
      if (next != FileBytes.END && (length == 0 || length > JobFile.LARGEST_ENTRY)) {
        jobs.accept(
            FileEntry.broken(
                number,
                Rule.UNREADABLE,
                "the length before this job is "
                    + plural(length, "byte")
                    + ", so the rest of the file cannot be divided into jobs",
                "write each job with writeDelimitedTo, or its like"));
        return;
      }
      byte[] value = next == FileBytes.END ? new byte[0] : bytes.take((int) length);
      jobs.accept(
          value.length == length
              ? FileEntry.of(number, 0, value)
              : FileEntry.broken(
                  number,
                  Rule.UNREADABLE,
                  "the file is cut short, " + plural(value.length, "byte") + " into this job",
                  "copy or export the file again"));
    }
  }
}
