package io.jobgate.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.jobgate.codec.Texts;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file with look-ahead and a line count. It decompresses gzip, and converts UTF-16 and
 * UTF-32 to UTF-8.
 */
final class FileBytes {
  static final int END = -1;

  private static final int LONGEST_HEAD = JobFile.LARGEST_ENTRY + 16;

  private final InputStream in;
  private byte[] buffer = new byte[8192];
  private int at;
  private int filled;
  private boolean ended;
  private boolean evidentlyText;
  private @Nullable String damage;
  private long line = 1;
  private int column;

  private FileBytes(InputStream in) {
    this.in = in;
  }

  static FileBytes open(InputStream raw) throws IOException {
    var in = new BufferedInputStream(raw);
    if (Texts.startsWith(start(in), 0x1f, 0x8b)) {
      try {
        in = new BufferedInputStream(new GZIPInputStream(in, 64 * 1024));
        start(in);
      } catch (ZipException | EOFException e) {
        var empty = new FileBytes(InputStream.nullInputStream());
        empty.noteDamage(e);
        return empty;
      }
    }
    Optional<Charset> charset = Texts.evidentCharset(start(in));
    var bytes =
        new FileBytes(
            charset.isEmpty() || charset.get().equals(UTF_8)
                ? in
                : new Utf8Stream(in, charset.get()));
    bytes.evidentlyText = charset.isPresent();
    bytes.skipByteOrderMark();
    return bytes;
  }

  private static byte[] start(BufferedInputStream in) throws IOException {
    in.mark(8);
    byte[] start = in.readNBytes(8);
    in.reset();
    return start;
  }

  boolean skipByteOrderMark() throws IOException {
    boolean found = peek(0) == 0xef && peek(1) == 0xbb && peek(2) == 0xbf;
    at += found ? 3 : 0;
    return found;
  }

  boolean isEvidentlyText() {
    return evidentlyText;
  }

  /** Why the bytes ended early, if they did. */
  Optional<String> damage() {
    return Optional.ofNullable(damage);
  }

  long line() {
    return line;
  }

  int column() {
    return column;
  }

  /** Enough of the start to tell the layout from, without consuming it. */
  byte[] head() throws IOException {
    fill(LONGEST_HEAD);
    return Arrays.copyOfRange(buffer, at, filled);
  }

  int peek(int ahead) throws IOException {
    return at + ahead < filled || fill(ahead + 1) ? buffer[at + ahead] & 0xff : END;
  }

  int next() throws IOException {
    int next = peek(0);
    if (next != END) {
      at++;
      line += next == '\n' ? 1 : 0;
      column = next == '\n' ? 0 : column + 1;
    }
    return next;
  }

  /** The next bytes; fewer only at the end. */
  byte[] take(int count) throws IOException {
    var taken = new ByteArrayOutputStream();
    while (taken.size() < count && fill(1)) {
      int part = Math.min(count - taken.size(), filled - at);
      taken.write(buffer, at, part);
      at += part;
    }
    return taken.toByteArray();
  }

  private boolean fill(int wanted) throws IOException {
    while (filled - at < wanted && !ended) {
      if (filled == buffer.length) {
        byte[] target = at > 0 ? buffer : new byte[buffer.length * 2];
        System.arraycopy(buffer, at, target, 0, filled - at);
        buffer = target;
        filled -= at;
        at = 0;
      }
      try {
        // Small reads, because gzip drops what it has inflated in the read that meets damage.
        int count = in.read(buffer, filled, Math.min(8192, buffer.length - filled));
        ended = count < 0;
        filled += Math.max(count, 0);
      } catch (ZipException | EOFException e) {
        noteDamage(e);
      }
    }
    return filled - at >= wanted;
  }

  private void noteDamage(IOException cause) {
    damage =
        "the gzip file is "
            + (cause instanceof EOFException ? "cut short" : "damaged (" + cause.getMessage() + ")")
            + ", and the rest of it is lost";
    ended = true;
  }
}
