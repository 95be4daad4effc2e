package dev.edith.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The decoded text of a scenario or patch, which knows where each of its lines came from.
 *
 * @param lines which nobody may edit
 * @param outer the text that this one is {@link #embedded} in
 */
public record Source(String name, Lines lines, @Nullable Source outer, int firstLine, int indent) {
  public static Source of(String name, String text) {
    return new Source(name, Lines.of(text), null, 0, 0);
  }

  /** Decodes UTF-8, or UTF-16 with a byte order mark. Other bytes survive as in {@link Utf8}. */
  public static Source of(String name, byte[] bytes) {
    return of(name, Encoding.of(bytes).decode(bytes));
  }

  /** Reads a file that messages will call {@code name}. */
  public static Source read(String name, Path file) {
    if (Files.isDirectory(file)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, name + " is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > Limits.SOURCE_BYTES) {
        throw tooLarge(name);
      }
      return read(name, in);
    } catch (NoSuchFileException e) {
      throw new Problem(Problem.Kind.MISSING_INPUT, name + " does not exist")
          .hint("Check the path; it was sought at " + file.toAbsolutePath().normalize() + ".");
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }

  public static Source read(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(Limits.SOURCE_BYTES + 1);
    if (bytes.length > Limits.SOURCE_BYTES) {
      throw tooLarge(name);
    }
    return of(name, bytes);
  }

  /**
   * A text that stands in this one from line index {@code firstLine} on, with {@code indent}
   * characters taken off each line. Its locations point into this text.
   */
  public Source embedded(String text, int firstLine, int indent) {
    return new Source(name, Lines.of(text), this, firstLine, indent);
  }

  /** A copy with some edits, and the same locations. */
  public Source edited(int indent, Consumer<Lines> edit) {
    Lines copy = lines.copy(0, size());
    edit.accept(copy);
    return new Source(name, copy, this, 0, indent);
  }

  /** The lines from index {@code from} up to {@code to}, as a text with the same locations. */
  public Source slice(int from, int to) {
    return new Source(name, lines.copy(from, to), this, from, 0);
  }

  public int size() {
    return lines.size();
  }

  public String line(int index) {
    return lines.get(index);
  }

  /** The line, or an empty one beyond either end. */
  public String lineOrEmpty(int index) {
    return index >= 0 && index < size() ? line(index) : "";
  }

  /** The first line with text on the way from {@code from} to {@code to}; else {@code to}. */
  public int skipBlank(int from, int to) {
    int index = from;
    while (index != to && line(index).isBlank()) {
      index += Integer.signum(to - from);
    }
    return index;
  }

  /** The index of the first line from {@code from} on that passes the test; else the size. */
  public int find(int from, Predicate<String> test) {
    return findIndex(from, index -> test.test(line(index)));
  }

  /** Likewise, for a test that looks at more than the one line. */
  public int findIndex(int from, IntPredicate test) {
    return IntStream.range(from, size()).filter(test).findFirst().orElse(size());
  }

  /** The location of a line and a character in it, both from 0. Past the end, it is the end. */
  public Location at(int line, int column) {
    if (line >= size() && size() > 0) {
      return at(size() - 1, line(size() - 1).length());
    }
    if (outer != null) {
      return outer.at(firstLine + line, indent + column);
    }
    return new Location(name, line + 1, column + 1, line < size() ? line(line) : "");
  }

  /** A syntax error at the start of the line with this index. */
  public Problem error(int line, String message, String hint) {
    return Problem.syntax(at(line, 0), message, hint);
  }

  /** Warns if all lines in a range end in a space, which would reach the files that they write. */
  public Optional<Warning> padding(int from, int to) {
    int padded = 0;
    for (int i = from; i < to; i++) {
      if (line(i).endsWith(" ")) {
        padded++;
      } else if (!line(i).isEmpty()) {
        return Optional.empty();
      }
    }
    String message =
        "every line ends in a space, as when copied from a terminal; new text keeps those";
    return padded > 2 ? Optional.of(new Warning(at(from, 0), message)) : Optional.empty();
  }

  private static Problem tooLarge(String name) {
    return Limits.tooLarge(name, Limits.SOURCE_BYTES).hint("Split it into smaller files.");
  }
}
