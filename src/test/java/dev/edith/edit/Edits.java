package dev.edith.edit;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Cursor;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.util.Map;

/** Applies instructions to a file named f. In tables, ⏎ ␍ ⇥ and · spell whitespace. */
final class Edits {
  private static final TreePath FILE = TreePath.of("f");

  private Edits() {}

  static String spelled(String cell) {
    return cell == null
        ? ""
        : cell.replace('⏎', '\n').replace('␍', '\r').replace('⇥', '\t').replace('·', ' ');
  }

  static Change parse(String instructions) {
    Source source = Source.of("s", instructions);
    return EditSection.parse(new Cursor(source), "f", source.at(0, 0), "RUNTEST"::equals);
  }

  static Tree tree(String text) {
    return new MemoryTree(Map.of(FILE, new Entry.File(Utf8.encode(text), Entry.File.PLAIN)));
  }

  static Draft draft(String text, String instructions) {
    return Draft.of(tree(text), parse(instructions));
  }

  static String apply(String text, String instructions) {
    return Utf8.decode(draft(text, instructions).read(FILE).bytes());
  }

  static Problem failure(String text, String instructions) {
    return catchThrowableOfType(Problem.class, () -> draft(text, instructions));
  }
}
