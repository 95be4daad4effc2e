package dev.edith.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that a person can mend: what is wrong, where, and how to put it right. Any other
 * exception that reaches the command line is a bug in edith.
 */
public final class Problem extends RuntimeException {
  /** What went wrong. Each command maps these to its exit codes. */
  public enum Kind {
    /** Wrong use of the command line. */
    USAGE,
    /** A scenario or patch that cannot be parsed. */
    SYNTAX,
    /** Input past one of the {@link Limits}. */
    LIMIT,
    NO_MATCH,
    AMBIGUOUS,
    /** The file that a change is meant for does not exist. */
    MISSING_TARGET,
    /** A change that would be unsafe, or would lose work. */
    REFUSED,
    VERIFICATION,
    HOOK,
    PUSH,
    /** A scenario, input, patch file or repository does not exist. */
    MISSING_INPUT,
    /** The repository's state or set-up forbids going on: a lock, a merge, a HEAD that moved. */
    BLOCKED,
    /** The machine failed: a full disk, a read-only folder. */
    IO,
    INTERRUPTED;

    /** Whether it says that a change, well-formed in itself, does not fit the files. */
    public boolean isMisfit() {
      return this == NO_MATCH || this == AMBIGUOUS || this == MISSING_TARGET || this == REFUSED;
    }
  }

  /** The file system's exceptions keep the reason in their class, and only a path as message. */
  private static final Map<Class<?>, String> REASONS =
      Map.of(
          AccessDeniedException.class, "Permission denied",
          NoSuchFileException.class, "No such file or directory",
          FileAlreadyExistsException.class, "File exists",
          DirectoryNotEmptyException.class, "Directory not empty",
          NotDirectoryException.class, "Not a directory");

  private final Kind kind;
  private final String what;
  private final List<String> details = new ArrayList<>();
  private @Nullable Location location;
  private @Nullable String file;
  private List<Integer> candidates = List.of();
  private String hint = "";
  private boolean alreadyApplied;
  private List<Problem> others = List.of();

  /** The message is a lower-case phrase without a full stop. */
  public Problem(Kind kind, String message) {
    super(message);
    this.kind = kind;
    this.what = message;
  }

  public static Problem syntax(Location at, String message, String hint) {
    return new Problem(Kind.SYNTAX, message).at(at).hint(hint);
  }

  /** The message is the file, a name or a path, and then {@code why}. */
  public static Problem refused(Object file, String why) {
    return new Problem(Kind.REFUSED, file + why).inFile(file.toString());
  }

  /** The file lacks what a change seeks in it. */
  public static Problem noMatch(Object file, String message) {
    return new Problem(Kind.NO_MATCH, message).inFile(file.toString());
  }

  /** A change does not single out one place in the file. */
  public static Problem ambiguous(Object file, String message) {
    return new Problem(Kind.AMBIGUOUS, message).inFile(file.toString());
  }

  public static Problem usage(String message, String hint) {
    return new Problem(Kind.USAGE, message).hint(hint);
  }

  public static Problem missing(String message, String hint) {
    return new Problem(Kind.MISSING_INPUT, message).hint(hint);
  }

  /** A failure of the machine, met while trying {@code action}, such as "write a.txt". */
  public static Problem io(String action, IOException cause) {
    Problem problem = new Problem(Kind.IO, "cannot " + action + ": " + reason(cause));
    problem.initCause(cause);
    return problem;
  }

  /** Does some work, and gives any problem that it meets this place. */
  public static <T> T locating(Location at, Supplier<T> work) {
    try {
      return work.get();
    } catch (Problem problem) {
      throw problem.at(at);
    }
  }

  /** Sets the place in the scenario or patch, unless a more precise one was set before. */
  public Problem at(Location at) {
    if (location == null) {
      location = at;
    }
    return this;
  }

  /** Says how to mend it, in whole sentences. */
  public Problem hint(String hint) {
    this.hint = hint;
    return this;
  }

  /** Adds lines of evidence, such as the nearest match. */
  public Problem details(List<String> lines) {
    details.addAll(lines);
    return this;
  }

  /** Names the file that the change was meant for. */
  public Problem inFile(String file) {
    this.file = file;
    return this;
  }

  /** Lists the lines of that file, from 1, that matched or nearly did. */
  public Problem candidates(List<Integer> lines) {
    candidates = List.copyOf(lines);
    return this;
  }

  /** Says that the whole patch does not fit because the files already have its result. */
  public Problem alreadyApplied() {
    alreadyApplied = true;
    return this;
  }

  /** Lists what else is wrong with the same patch. */
  public Problem others(List<Problem> problems) {
    others = List.copyOf(problems);
    return this;
  }

  /** The further hunks and operations that do not fit, in order, without this one. */
  public List<Problem> others() {
    return others;
  }

  /** This one, and then the others. */
  public List<Problem> all() {
    return Stream.concat(Stream.of(this), others.stream()).toList();
  }

  public boolean isAlreadyApplied() {
    return alreadyApplied;
  }

  public Kind kind() {
    return kind;
  }

  @Override
  public String getMessage() {
    return what;
  }

  public @Nullable Location location() {
    return location;
  }

  public @Nullable String file() {
    return file;
  }

  public List<Integer> candidates() {
    return candidates;
  }

  public List<String> details() {
    return List.copyOf(details);
  }

  public String hint() {
    return hint;
  }

  /** The whole message, safe to print, without a final newline. */
  public String render() {
    StringBuilder out = new StringBuilder();
    out.append(
        Printable.line((location == null ? "edith" : location) + ": " + Printable.shortened(what)));
    if (location != null) {
      out.append('\n').append(location.excerpt());
    }
    for (String detail : details) {
      out.append("\n  ").append(Printable.line(detail));
    }
    if (!hint.isEmpty()) {
      out.append("\n  ").append(Printable.line(hint));
    }
    return out.toString();
  }

  private static String reason(IOException e) {
    if (!(e instanceof FileSystemException failure) || failure.getReason() != null) {
      return String.valueOf(e.getMessage());
    }
    return failure.getFile() + ": " + REASONS.getOrDefault(e.getClass(), "failed");
  }
}
