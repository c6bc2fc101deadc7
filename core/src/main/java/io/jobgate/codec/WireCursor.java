package io.jobgate.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Reads the common encodings of protobuf values. On any other encoding it gives up, and every later
 * read returns zero, so the caller checks {@link #hasGivenUp} only once, at the end.
 */
final class WireCursor {
  private static final VarHandle FLOATS =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);
  private static final int GIVEN_UP = Integer.MAX_VALUE;

  /** A varint of three bytes can hold the length of the largest allowed value. */
  private static final int LENGTH_BITS = 21;

  private final byte[] bytes;
  private int at;

  WireCursor(byte[] bytes, int start) {
    this.bytes = bytes;
    this.at = start;
  }

  boolean isBefore(int end) {
    return at < end;
  }

  boolean hasGivenUp() {
    return at == GIVEN_UP;
  }

  int giveUp() {
    at = GIVEN_UP;
    return 0;
  }

  /** A varint of one byte, as are all of a job's tags, enums and days. */
  int smallNumber(int end) {
    return at < end && bytes[at] >= 0 ? bytes[at++] : giveUp();
  }

  float finiteFloat(int end) {
    float value = end - at < Float.BYTES ? Float.NaN : (float) FLOATS.get(bytes, at);
    if (!Float.isFinite(value)) {
      return giveUp();
    }
    at += Float.BYTES;
    return value;
  }

  String string(int end) {
    int stringEnd = endOfDelimited(end);
    if (hasGivenUp()) {
      return "";
    }
    String text = new String(bytes, at, stringEnd - at, UTF_8);
    at = stringEnd;
    if (text.indexOf(Texts.REPLACEMENT) >= 0) {
      giveUp();
    }
    return text;
  }

  /** Reads a length prefix, and returns where its value ends. */
  int endOfDelimited(int end) {
    int length = 0;
    for (int shift = 0; shift < LENGTH_BITS && at < end; shift += 7) {
      byte next = bytes[at++];
      length |= (next & 0x7f) << shift;
      if (next >= 0) {
        return length <= end - at ? at + length : giveUp();
      }
    }
    return giveUp();
  }
}
