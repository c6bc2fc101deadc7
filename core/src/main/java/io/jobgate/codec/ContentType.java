package io.jobgate.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The format and charset that a {@code content-type} header declares. The format is null if the
 * header names none that jobgate reads.
 */
record ContentType(@Nullable Format format, Charset charset) {
  private static final ContentType NONE = new ContentType(null, UTF_8);
  private static final Pattern CHARSET = Pattern.compile("charset=\"?([a-z0-9][\\w.:-]*+)");

  static ContentType of(@Nullable String header) {
    if (header == null) {
      return NONE;
    }
    String lower = header.toLowerCase(Locale.ROOT);
    Matcher charset = CHARSET.matcher(lower);
    return new ContentType(
        format(lower.split(";", 2)[0]),
        charset.find() && Charset.isSupported(charset.group(1))
            ? Charset.forName(charset.group(1))
            : UTF_8);
  }

  boolean allowsBinary() {
    return format == null || format == Format.BINARY;
  }

  boolean allowsJsonInUtf8() {
    return (format == null || format == Format.JSON) && charset.equals(UTF_8);
  }

  private static @Nullable Format format(String mediaType) {
    if (mediaType.contains("json")) {
      return Format.JSON;
    }
    if (mediaType.contains("proto")) {
      return mediaType.contains("text") ? Format.TEXT : Format.BINARY;
    }
    return null;
  }
}
