package io.jobgate.files;

import io.jobgate.codec.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/**
 * Converts UTF-16 or UTF-32 to UTF-8. Invalid input stays invalid, so that the reader reports it.
 */
final class Utf8Stream extends InputStream {
  private final Reader in;
  private final char[] chars = new char[8192];
  private ByteBuffer pending = ByteBuffer.allocate(0);

  Utf8Stream(InputStream in, Charset charset) {
    String loneSurrogate = String.valueOf(Character.MAX_LOW_SURROGATE);
    this.in =
        new InputStreamReader(
            in,
            charset
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .replaceWith(loneSurrogate));
  }

  @Override
  public int read() throws IOException {
    return refill() ? pending.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] target, int offset, int length) throws IOException {
    if (!refill()) {
      return -1;
    }
    int count = Math.min(length, pending.remaining());
    pending.get(target, offset, count);
    return count;
  }

  private boolean refill() throws IOException {
    if (!pending.hasRemaining()) {
      int count = in.read(chars, 0, chars.length - 1);
      if (count < 0) {
        return false;
      }
      if (Character.isHighSurrogate(chars[count - 1])) {
        count += Math.max(0, in.read(chars, count, 1));
      }
      pending = ByteBuffer.wrap(Texts.encode(new String(chars, 0, count)));
    }
    return true;
  }
}
