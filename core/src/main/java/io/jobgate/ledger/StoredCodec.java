package io.jobgate.ledger;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import io.jobgate.finding.Failure;
import io.jobgate.ndd.Job;
import io.jobgate.stored.Stored;

/** Stamps stored values with their format, and refuses one that a later release wrote. */
public final class StoredCodec {
  private static final int CURRENT = 1;

  private StoredCodec() {}

  public static byte[] encode(Stored.Builder value) {
    return value.setFormat(CURRENT).build().toByteArray();
  }

  public static Stored decode(byte[] bytes) {
    try {
      Stored value = Stored.parseFrom(bytes);
      if (value.getFormat() > CURRENT) {
        throw new Failure(
            "stored data has format "
                + value.getFormat()
                + ", and this jobgate reads up to "
                + CURRENT
                + "; run the newer release that wrote it");
      }
      return value;
    } catch (InvalidProtocolBufferException e) {
      throw new Failure(
          "a stored value is damaged; only jobgate may write to its state and internal topics", e);
    }
  }

  /** Parses a job that was checked before it was stored. */
  public static Job job(ByteString binary) {
    try {
      return Job.parseFrom(binary);
    } catch (InvalidProtocolBufferException e) {
      throw new Failure("a stored job is damaged", e);
    }
  }
}
