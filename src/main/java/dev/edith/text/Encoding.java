package dev.edith.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

/** How a text was saved, as far as its byte order mark tells. The mark decodes to U+FEFF. */
public enum Encoding {
  UTF8,
  UTF16_LITTLE,
  UTF16_BIG;

  /** As many bytes as Git looks at. */
  public static final int SNIFFED_BYTES = 8000;

  public static Encoding of(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
    return mark == 0xFFFE ? UTF16_LITTLE : mark == 0xFEFF ? UTF16_BIG : UTF8;
  }

  /** Git's test for a binary file: a NUL near the start. */
  public static boolean isBinary(byte[] bytes) {
    for (int i = 0; i < Math.min(bytes.length, SNIFFED_BYTES); i++) {
      if (bytes[i] == 0) {
        return true;
      }
    }
    return false;
  }

  /** Whether the bytes can be edited as lines. */
  public static boolean isText(byte[] bytes) {
    return of(bytes) == UTF8 && !isBinary(bytes);
  }

  public String decode(byte[] bytes) {
    return this == UTF8
        ? Utf8.decode(bytes)
        : new String(bytes, this == UTF16_BIG ? UTF_16BE : UTF_16LE);
  }

  public byte[] encode(String text) {
    return this == UTF8
        ? Utf8.encode(text)
        : text.getBytes(this == UTF16_BIG ? UTF_16BE : UTF_16LE);
  }
}
