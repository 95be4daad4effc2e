package dev.edith.git.convert;

import static java.nio.ByteBuffer.wrap;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.change.TreePath;
import dev.edith.text.Problem;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Locale;

/** The {@code working-tree-encoding} attribute: Git stores such a file as UTF-8. */
final class WorkTreeEncoding {
  private static final String BOM = "\uFEFF";

  private final TreePath path;
  private final String name;

  WorkTreeEncoding(TreePath path, String attribute) {
    this.path = path;
    this.name =
        attribute
            .toUpperCase(Locale.ROOT)
            .replaceFirst("^UTF-?", "UTF-")
            .replace("LATIN-", "LATIN");
  }

  byte[] toGit(byte[] bytes) {
    if (bytes.length == 0 || name.equals("UTF-8")) {
      return bytes;
    }
    try {
      String text = charset(bytes[0] == (byte) 0xFF).newDecoder().decode(wrap(bytes)).toString();
      boolean marked = text.startsWith(BOM) || startsWithMark(bytes);
      if (isWide() && marked != hasMark()) {
        throw refused(hasMark() ? "it lacks a byte order mark" : "it has a byte order mark");
      }
      return (isWide() && text.startsWith(BOM) ? text.substring(1) : text).getBytes(UTF_8);
    } catch (CharacterCodingException e) {
      throw refused("some bytes are not valid there");
    }
  }

  byte[] toWorkTree(byte[] bytes) {
    if (bytes.length == 0 || name.equals("UTF-8")) {
      return bytes;
    }
    try {
      String text = (hasMark() ? BOM : "") + UTF_8.newDecoder().decode(wrap(bytes));
      ByteBuffer encoded = charset(true).newEncoder().encode(CharBuffer.wrap(text));
      byte[] result = new byte[encoded.remaining()];
      encoded.get(result);
      return result;
    } catch (CharacterCodingException e) {
      throw refused("some characters do not exist there");
    }
  }

  private boolean isWide() {
    return name.startsWith("UTF-16") || name.startsWith("UTF-32");
  }

  private boolean hasMark() {
    return isWide() && !name.endsWith("LE") && !name.endsWith("BE");
  }

  /** Java's decoders of UTF-32 swallow the mark. */
  private boolean startsWithMark(byte[] bytes) {
    int first = name.startsWith("UTF-32") && bytes.length >= 4 ? wrap(bytes).getInt() : 0;
    return first == 0xFEFF || first == 0xFFFE0000;
  }

  private Charset charset(boolean littleEndian) {
    boolean open = name.equals("UTF-16") || name.equals("UTF-32");
    try {
      return Charset.forName(open ? name + (littleEndian ? "LE" : "BE") : name.replace("-BOM", ""));
    } catch (IllegalArgumentException e) {
      throw new Problem(Problem.Kind.BLOCKED, "Java does not know the encoding " + name)
          .inFile(path.toString())
          .hint("Check the working-tree-encoding attribute of " + path + ".");
    }
  }

  private Problem refused(String why) {
    return new Problem(Problem.Kind.REFUSED, path + " must be " + name + ", but " + why)
        .inFile(path.toString())
        .hint("Its working-tree-encoding attribute asks for that encoding.");
  }
}
