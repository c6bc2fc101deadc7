package io.jobgate.codec;

import static io.jobgate.finding.MessageText.quote;

import io.jobgate.finding.MessageText;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the formats that people send by mistake. */
final class MistakenFormats {
  private static final Pattern HEX = Pattern.compile("(0x)?+\\p{XDigit}{16,}+");
  private static final Pattern BASE64 = Pattern.compile("[\\w+/\\r\\n-]{24,}+={0,2}");
  private static final Pattern TABLE_HEADER = Pattern.compile("(\"?\\w++\"?[,;\\t]){2}");

  private MistakenFormats() {}

  static Optional<Unreadable> ofBinary(byte[] bytes) {
    if (Texts.startsWith(bytes, 0x1f, 0x8b)) {
      return Optional.of(compressed("gzip"));
    }
    if (Texts.startsWith(bytes, 0x28, 0xb5, 0x2f, 0xfd)) {
      return Optional.of(compressed("zstd"));
    }
    if (Texts.startsWith(bytes, 'P', 'K', 3, 4)) {
      return Optional.of(new Unreadable("value looks like a zip archive or a spreadsheet"));
    }
    return Texts.startsWith(bytes, 'O', 'b', 'j', 1)
        ? Optional.of(new Unreadable("value looks like Avro"))
        : Optional.empty();
  }

  static Unreadable ofText(String whole) {
    String text = whole.strip();
    if (text.isEmpty()) {
      return new Unreadable("value holds only white space");
    }
    if (text.startsWith("<")) {
      return new Unreadable("value looks like XML");
    }
    if (HEX.matcher(text).matches()) {
      return encoded("hexadecimal");
    }
    if (BASE64.matcher(text).matches()) {
      return encoded("base64");
    }
    if (TABLE_HEADER.matcher(text).lookingAt()) {
      return new Unreadable("value looks like CSV");
    }
    return new Unreadable(
        "value is plain text, not JSON or protobuf: it starts "
            + quote(Texts.showBadBytes(MessageText.shorten(text, 30))));
  }

  private static Unreadable compressed(String format) {
    return new Unreadable(
        "value looks like " + format,
        "send it uncompressed; the producer's compression.type compresses whole batches");
  }

  private static Unreadable encoded(String encoding) {
    return new Unreadable(
        "value looks like " + encoding, "decode it, and send the bytes themselves");
  }
}
