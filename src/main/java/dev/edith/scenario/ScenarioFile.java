package dev.edith.scenario;

import dev.edith.text.Cursor;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * One parsed file. Its includes are read with it, but the limits are checked before they are
 * expanded, so that a few small files cannot ask for all of the memory.
 */
final class ScenarioFile {
  final Source source;
  final Path real;
  final List<Section> sections = new ArrayList<>();
  private final Path path;
  private final ScenarioParser parser;

  /** The files that were being read when this one was, and then itself. */
  private final List<ScenarioFile> open;

  /** How many sections it has with its includes expanded, and how deep those nest. */
  private long size;

  private int depth;

  ScenarioFile(Source source, Path path, ScenarioParser parser, List<ScenarioFile> includers) {
    this.source = source;
    this.real = Io.real(path);
    this.path = path;
    this.parser = parser;
    open = new ArrayList<>(includers);
    open.add(this);
    if (source.size() == 1 && source.line(0).strip().indexOf('\r') >= 0) {
      Location at = source.at(0, source.line(0).indexOf('\r'));
      throw Problem.syntax(at, "the lines end with a bare CR", "Save the file with LF or CRLF.");
    }
    Cursor cursor = new Cursor(source);
    for (cursor.skipEmptyLines(); !cursor.atEnd(); cursor.skipEmptyLines()) {
      SectionText text = new SectionText(this, cursor);
      sections.add(text.keyword.reader.apply(text));
      if (++size > Limits.STEPS) {
        throw pastLimit(text.at, "there are more than " + Limits.STEPS + " steps");
      }
    }
  }

  /** A path relative to this file's folder. */
  Path resolve(Cursor.Value name) {
    try {
      return path.resolveSibling(name.text());
    } catch (InvalidPathException e) {
      throw Problem.syntax(name.at(), "this is no path", "Remove its special characters.");
    }
  }

  /** What messages call a file that is named relative to this one. */
  String nameOf(String name) {
    return Path.of(source.name()).resolveSibling(name).normalize().toString();
  }

  Section include(SectionText text) {
    List<Cursor.Value> items = text.items(1, 2);
    Cursor.Value name = items.get(0);
    Path input = items.size() > 1 ? resolve(items.get(1)) : null;
    String title = text.cursor.value().text();
    for (String extension : List.of("", ".scenario", ".clib")) {
      Path file = Path.of(resolve(name) + extension);
      if (Files.isRegularFile(file)) {
        ScenarioFile inner = follow(text.at, nameOf(name.text() + extension), file);
        size += inner.size;
        depth = Math.max(depth, inner.depth + 1);
        return list -> list.include(text.at, inner, input, title, text.marked);
      }
    }
    String hint = "Name a file relative to this one; its extension may be left out.";
    throw Problem.missing(nameOf(name.text()) + " is no scenario file", hint).at(name.at());
  }

  private ScenarioFile follow(Location at, String name, Path file) {
    Path key = Io.real(file);
    parser.included.add(key);
    if (open.stream().anyMatch(each -> each.real.equals(key))) {
      List<String> names = open.stream().map(each -> each.source.name()).toList();
      throw Problem.syntax(at, "the includes form a cycle", "Remove one of these includes.")
          .details(List.of(String.join(" → ", names) + " → " + name));
    }
    ScenarioFile inner = parser.parsed.get(key);
    if (open.size() + (inner == null ? 0 : inner.depth) > Limits.INCLUDE_DEPTH) {
      throw pastLimit(at, "includes nest more than " + Limits.INCLUDE_DEPTH + " deep");
    } else if (inner == null) {
      inner =
          new ScenarioFile(Problem.locating(at, () -> Source.read(name, file)), file, parser, open);
      parser.parsed.put(key, inner);
    }
    return inner;
  }

  private static Problem pastLimit(Location at, String what) {
    return new Problem(Problem.Kind.LIMIT, what + ", which is the limit")
        .at(at)
        .hint("Split the scenario into files that run by themselves.");
  }
}
