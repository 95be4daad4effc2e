package dev.edith.patch.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Locale;

/** Undoes what carrying a text by mail does to it: transfer encodings, parts and encoded words. */
final class Mime {
  private static final int DEEPEST_PART = 8;

  /** A mail's text, whose bytes are as they were sent, and the character set of its message. */
  record Body(Source text, String charset, boolean flowed) {}

  private Mime() {}

  static Body body(Source mail, MailHeaders headers) {
    return body(mail, headers, 0);
  }

  /** Reads bytes that came through {@link Utf8} in the named character set. */
  static String recode(String text, String charset, Location at) {
    boolean plain = charset.isEmpty() || charset.equalsIgnoreCase("utf-8");
    if (plain || charset.equalsIgnoreCase("us-ascii")) {
      // Like Git, take what is not UTF-8 for Latin-1.
      return Utf8.nextEscape(text, 0) < 0 ? text : new String(Utf8.encode(text), ISO_8859_1);
    }
    try {
      return new String(Utf8.encode(text), Charset.forName(charset));
    } catch (IllegalArgumentException e) {
      throw Problem.syntax(
          at, "the character set '" + charset + "' is unknown", "Send the mail as UTF-8.");
    }
  }

  /** Decodes the words of RFC 2047. Space between two of them is only there to fold the line. */
  static String words(String value, Location at) {
    StringBuilder out = new StringBuilder();
    ByteArrayOutputStream pending = new ByteArrayOutputStream();
    String charset = "";
    int done = 0;
    for (int start = value.indexOf("=?"); start >= 0; start = value.indexOf("=?", start + 1)) {
      int method = value.indexOf('?', start + 2) + 1;
      int close =
          method > 0 && value.startsWith("?", method + 1) ? value.indexOf('?', method + 2) : -1;
      if (start < done
          || close < 0
          || !value.startsWith("?=", close)
          || "qQbB".indexOf(value.charAt(method)) < 0) {
        continue;
      }
      String own = value.substring(start + 2, method - 1).split("\\*", -1)[0];
      String between = value.substring(done, start);
      boolean follows = done > 0 && between.isBlank();
      if (!follows || !own.equalsIgnoreCase(charset)) {
        out.append(recode(Utf8.decode(pending.toByteArray()), charset, at));
        out.append(follows ? "" : recode(between, "", at));
        pending.reset();
      }
      String data = value.substring(method + 2, close);
      boolean quoted = Character.toLowerCase(value.charAt(method)) == 'q';
      pending.writeBytes(quoted ? unquote(data.replace('_', ' ')) : base64(data, at));
      charset = own;
      done = close + 2;
    }
    out.append(recode(Utf8.decode(pending.toByteArray()), charset, at));
    return out.append(recode(value.substring(done), "", at)).toString();
  }

  private static Body body(Source mail, MailHeaders headers, int depth) {
    int start = headers.bodyStart();
    Source raw = mail.slice(start, mail.size());
    String boundary = headers.parameter("content-type", "boundary");
    if (!boundary.isEmpty() && depth < DEEPEST_PART) {
      return joinParts(raw, "--" + boundary, depth);
    }
    String charset = headers.parameter("content-type", "charset");
    Source text =
        switch (headers.get("content-transfer-encoding").toLowerCase(Locale.ROOT)) {
          case "quoted-printable" -> mail.embedded(Utf8.decode(quotedPrintable(raw)), start, 0);
          case "base64" ->
              mail.embedded(
                  Utf8.decode(base64(String.join("", raw.lines()), raw.at(0, 0))), start, 0);
          default -> raw;
        };
    if (!headers.parameter("content-type", "format").equalsIgnoreCase("flowed")) {
      return new Body(text, charset, false);
    }
    boolean deletesSpace = headers.parameter("content-type", "delsp").equalsIgnoreCase("yes");
    return new Body(text.embedded(Flowed.unwrap(text.lines(), deletesSpace), 0, 0), charset, true);
  }

  private static Body joinParts(Source raw, String boundary, int depth) {
    StringBuilder text = new StringBuilder();
    String charset = "";
    boolean flowed = false;
    int start = -1;
    for (int line = 0; line < raw.size(); line++) {
      String marker = raw.line(line).stripTrailing();
      boolean last = marker.equals(boundary + "--");
      if (start >= 0 && (last || marker.equals(boundary))) {
        // The line end above a boundary belongs to the boundary.
        Source part =
            raw.slice(start, line > start && raw.line(line - 1).isEmpty() ? line - 1 : line);
        MailHeaders headers = new MailHeaders(part, 0);
        if (mayHoldPatch(headers.get("content-type").toLowerCase(Locale.ROOT))) {
          Body body = body(part, headers, depth + 1);
          charset = text.isEmpty() ? body.charset() : charset;
          flowed = body.flowed();
          text.append(Utf8.decode(body.text().lines().toBytes()));
          text.append(body.text().lines().finalNewline() ? "" : "\n");
        }
      }
      if (last) {
        return new Body(raw.embedded(text.toString(), 0, 0), charset, flowed);
      }
      start = marker.equals(boundary) ? line + 1 : start;
    }
    throw Problem.syntax(
        raw.at(raw.size(), 0),
        "the mail is truncated: its last part is not closed",
        "Save the whole mail again.");
  }

  /**
   * Mailers give a patch any type, but these are a second view of the text, a picture or a
   * signature.
   */
  private static boolean mayHoldPatch(String type) {
    return !type.startsWith("text/html")
        && !type.startsWith("image/")
        && !type.contains("-signature");
  }

  private static byte[] quotedPrintable(Source raw) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (String line : raw.lines()) {
      boolean soft = line.endsWith("=");
      out.writeBytes(unquote(soft ? line.substring(0, line.length() - 1) : line + "\n"));
    }
    return out.toByteArray();
  }

  private static byte[] unquote(String text) {
    byte[] in = Utf8.encode(text);
    ByteArrayOutputStream out = new ByteArrayOutputStream(in.length);
    for (int i = 0; i < in.length; i++) {
      if (in[i] == '='
          && i + 2 < in.length
          && HexFormat.isHexDigit(in[i + 1])
          && HexFormat.isHexDigit(in[i + 2])) {
        out.write(HexFormat.fromHexDigit(in[i + 1]) << 4 | HexFormat.fromHexDigit(in[i + 2]));
        i += 2;
      } else {
        out.write(in[i]);
      }
    }
    return out.toByteArray();
  }

  private static byte[] base64(String text, Location at) {
    try {
      return Base64.getMimeDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw Problem.syntax(at, "this Base64 is truncated or damaged", "Save the whole mail again.");
    }
  }
}
