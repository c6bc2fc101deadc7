package io.jobgate.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Arrays;

/**
 * Protobuf's wire format, written front to back: a nested message's length is filled in after it.
 */
final class WireBuffer {
  private byte[] bytes = new byte[256];
  private int size;

  void putVarint(Slot slot, long value) {
    tag(slot);
    varint(value);
  }

  void putFloat(Slot slot, float value) {
    tag(slot);
    reserve(4);
    int bits = Float.floatToRawIntBits(value);
    for (int shift = 0; shift < 32; shift += 8) {
      bytes[size++] = (byte) (bits >>> shift);
    }
  }

  void putBytes(Slot slot, byte[] value) {
    tag(slot);
    varint(value.length);
    reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
  }

  /** Starts a nested message, and returns the mark for {@link #close}. */
  int open(Slot slot) {
    tag(slot);
    varint(0);
    return size;
  }

  void close(int mark) {
    int length = size - mark;
    int extra = CodedOutputStream.computeUInt32SizeNoTag(length) - 1;
    reserve(extra + 10);
    if (extra > 0) {
      System.arraycopy(bytes, mark, bytes, mark + extra, length);
    }
    size = mark - 1;
    varint(length);
    size += length;
  }

  ByteString toByteString() {
    return UnsafeByteOperations.unsafeWrap(bytes, 0, size);
  }

  private void tag(Slot slot) {
    varint((long) slot.number() << 3 | slot.kind().wireType);
  }

  private void varint(long value) {
    reserve(10);
    long rest = value;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[size++] = (byte) (rest | 0x80);
    }
    bytes[size++] = (byte) rest;
  }

  private void reserve(int more) {
    if (bytes.length - size < more) {
      bytes = Arrays.copyOf(bytes, Math.max(size + more, size + size / 2));
    }
  }
}
