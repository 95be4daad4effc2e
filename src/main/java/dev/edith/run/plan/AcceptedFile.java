package dev.edith.run.plan;

import static java.util.Comparator.comparing;

import dev.edith.edit.Quoting;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.text.Cursor;
import dev.edith.text.Io;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of accepted survivors, with one line for each: where the mutant is, what it does, its
 * context after an @, its id in brackets, and then whatever reason a person has added.
 * docs/accepted-survivors.md has the format.
 */
final class AcceptedFile {
  private static final int FORMAT = 2;
  private static final String HEADING =
      "# Surviving mutants that edith accepts (format %d). A reason after the [id] is kept."
          .formatted(FORMAT);
  private static final Pattern ANY_HEADING =
      Pattern.compile("# Surviving mutants that edith accepts \\(format (\\d{1,9})\\).*");
  private static final Pattern ID =
      Pattern.compile(
          "(?<!\\S)(?:@(?<context>[0-9a-f]{8})\\s+)?\\[(?<id>[0-9a-f]{" + MutantIds.LENGTH + "})]");

  /**
   * One survivor.
   *
   * @param context tells it from equal mutants; empty in an entry of format 1
   * @param place its source file, or for a written mutant its scenario
   * @param comments the lines of comment above it
   * @param line as it stands in the file
   */
  record Entry(String id, String context, String place, List<String> comments, String line) {
    static Entry of(String id, String context, String place, String description) {
      String inert = ID.matcher(Printable.line(description)).replaceAll("(${id})");
      String name = place.contains("[") ? PythonStrings.quote(place) : Quoting.word(place);
      return new Entry(
          id, context, place, List.of(), name + "  " + inert + "  " + tag(id, context));
    }

    /** The same entry, with its reason, and a context. */
    Entry retagged(String newId, String newContext) {
      String retagged = ID.matcher(line).replaceFirst(tag(newId, newContext));
      return new Entry(newId, newContext, place, comments, retagged);
    }

    /**
     * Twins get their ids by their order, so a new one can take the id of an old one. Only the
     * context then tells them apart. An entry without one cannot be meant for a twin on a changed
     * line.
     */
    boolean names(Mutant mutant, String itsContext, boolean onChangedLine) {
      boolean hasId = id.equals(mutant.id());
      if (mutant.origin() instanceof MutantOrigin.Generated generated) {
        boolean isOld = context.isEmpty() && !onChangedLine;
        return context.equals(itsContext) || (hasId && (!generated.hasTwins() || isOld));
      }
      return hasId && (context.isEmpty() || context.equals(itsContext));
    }

    String key() {
      return tag(id, context);
    }

    private static String tag(String id, String context) {
      return (context.isEmpty() ? "" : "@" + context + " ") + "[" + id + "]";
    }
  }

  final Path path;
  final String name;

  /** By their keys. The caller may change them, and then {@link #write}. */
  final Map<String, Entry> entries = new LinkedHashMap<>();

  private final List<String> opening = new ArrayList<>();
  private final List<String> closing = new ArrayList<>();
  private boolean crlf;

  /** Reads a file that messages will call {@code name}. One that does not exist is empty. */
  AcceptedFile(Path path, String name) {
    this.path = path;
    this.name = name;
    if (Files.exists(path)) {
      parse(Source.read(name, path));
    }
  }

  /** The entries that accept this mutant, those with its id first. */
  List<Entry> naming(Mutant mutant, String context, boolean onChangedLine) {
    return entries.values().stream()
        .filter(entry -> entry.names(mutant, context, onChangedLine))
        .sorted(comparing(entry -> !entry.id().equals(mutant.id())))
        .toList();
  }

  /** Replaces the file in one step, so that a crash cannot lose its reasons. */
  void write() {
    List<String> lines = new ArrayList<>(List.of(HEADING));
    lines.addAll(opening);
    for (Entry entry : entries.values().stream().sorted(comparing(Entry::line)).toList()) {
      lines.addAll(entry.comments());
      lines.add(entry.line());
    }
    lines.addAll(closing);
    String ending = crlf ? "\r\n" : "\n";
    Io.run(
        "write " + name, () -> Io.replace(path, Utf8.encode(String.join(ending, lines) + ending)));
  }

  private void parse(Source source) {
    crlf = source.size() > 0 && source.lines().isCrlf(0);
    for (Cursor cursor = new Cursor(source); !cursor.atEnd(); cursor.nextLine()) {
      Location at = cursor.location();
      String line = cursor.line().strip();
      Matcher heading = ANY_HEADING.matcher(line);
      if (line.indexOf('\r') >= 0) {
        throw Problem.syntax(at, "the lines end with a bare CR", "Save the file with LF or CRLF.");
      } else if (heading.matches()) {
        if (Integer.parseInt(heading.group(1)) > FORMAT) {
          throw Problem.syntax(
              at, "this format is too new", "Use the version of edith that wrote it.");
        }
      } else if (line.startsWith("#")) {
        closing.add(line);
      } else if (!line.isEmpty()) {
        add(cursor, at, line);
      } else if (entries.isEmpty() && !closing.isEmpty()) {
        // A comment that stands apart at the top is about the whole file.
        opening.addAll(closing);
        opening.add("");
        closing.clear();
      }
    }
  }

  private void add(Cursor cursor, Location at, String line) {
    cursor.skipSpaces();
    String quoted = cursor.string();
    String place = quoted != null ? quoted : cursor.word();
    Matcher id = ID.matcher(cursor.rest());
    if (!id.find()) {
      throw Problem.syntax(
          at,
          "this line has no mutant's id in brackets",
          line.matches("([<=>|])\\1{6}.*")
              ? "Finish the merge: remove the conflict markers, and keep the lines of both sides."
              : "Start a comment with #. To add a survivor, run edith with --accept.");
    }
    // A merge can repeat an entry, and each copy may have a reason.
    String context = Objects.requireNonNullElse(id.group("context"), "");
    String key = Entry.tag(id.group("id"), context);
    Entry twin = entries.get(key);
    String longer = twin != null && twin.line().startsWith(line) ? twin.line() : line;
    if (twin != null) {
      closing.addAll(0, twin.comments());
      if (!longer.startsWith(twin.line())) {
        closing.add("# " + twin.line());
      }
    }
    entries.put(key, new Entry(id.group("id"), context, place, List.copyOf(closing), longer));
    closing.clear();
  }
}
