package io.jobgate.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.Parser;
import io.jobgate.ndd.Job;
import io.jobgate.rules.Findings;
import io.jobgate.rules.Limits;
import io.jobgate.rules.Rule;
import io.jobgate.rules.Words;

/** Reads one NDD message type from any accepted format. No input makes it throw. */
public final class MessageReader<T extends Message> {
  private final Parser<T> parser;
  private final Shape shape;

  public MessageReader(Parser<T> parser, Descriptor type) {
    this.parser = parser;
    this.shape = Shape.of(type);
  }

  public static MessageReader<Job> ofJobs() {
    return new MessageReader<>(Job.parser(), Job.getDescriptor());
  }

  public Reading<T> read(Payload payload, Findings findings) {
    int size = payload.value().length;
    if (size == 0) {
      findings.add(Rule.EMPTY_MESSAGE, "", "value has no bytes");
    } else if (size > Limits.VALUE_BYTES) {
      findings.add(
          Rule.TOO_LARGE, "", "value has " + Words.pastLimit(size, "byte", Limits.VALUE_BYTES));
    } else {
      try {
        ByteString binary = Decoded.of(payload, shape, findings).binary();
        T message = parse(parser, binary);
        RequiredFields.check(message, findings);
        return new Reading<>(message, binary);
      } catch (Unreadable e) {
        e.reportTo(findings);
      }
    }
    return new Reading<>(null, ByteString.EMPTY);
  }

  static <T> T parse(Parser<T> parser, ByteString binary) throws Unreadable {
    try {
      return parser.parsePartialFrom(binary);
    } catch (InvalidProtocolBufferException e) {
      throw new Unreadable("protobuf binary is damaged: " + e.getMessage());
    }
  }
}
