package dev.edith.edit;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.edit.EditSection.Instruction;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Tells quickly that an edit section fits a tree that does not change, so that checking many
 * mutants of one large file is linear. Each file is indexed once, and a section is tried on an
 * excerpt: its bounds, and the lines between them that it could match.
 */
public final class EditProbe {
  private final Tree tree;
  private final Map<TreePath, Bodies> files = new HashMap<>();

  public EditProbe(Tree tree) {
    this.tree = tree;
  }

  /**
   * The file that the change edits, if it surely fits, alters that file and gives no warning.
   * Otherwise the caller must apply it to learn more.
   */
  public Optional<TreePath> fit(Change change) {
    if (!(change instanceof EditSection section) || !section.pasted().isEmpty()) {
      return Optional.empty();
    }
    try {
      Draft whole = new Draft(tree);
      TreePath path = whole.resolve(section.path());
      Bodies file = files.computeIfAbsent(path, unused -> new Bodies(whole.text(path)));
      String excerpt =
          Lines.terminated(
              excerpt(section.instructions(), file).stream().map(file.lines::get).toList());
      Entry entry = new Entry.File(Utf8.encode(excerpt), Entry.File.PLAIN);
      Draft draft = new Draft(new MemoryTree(Map.of(path, entry)));
      EditTarget target = new EditTarget(draft, path);
      section.instructions().forEach(instruction -> instruction.applyTo(target));
      boolean alters = !excerpt.isEmpty() && !target.lines.toNormalText().equals(excerpt);
      return alters && draft.warnings().isEmpty() ? Optional.of(path) : Optional.empty();
    } catch (Problem misfit) {
      return Optional.empty();
    }
  }

  /** None if there is a regular expression, which could match any line. */
  private static Set<Integer> excerpt(List<Instruction> instructions, Bodies file) {
    Set<Integer> seen = new TreeSet<>();
    int from = 0;
    int to = file.size();
    boolean edited = false;
    for (Instruction instruction : instructions) {
      LinePattern pattern = instruction.pattern();
      if (pattern == null || pattern.regex() != null) {
        return Set.of();
      }
      List<Integer> alike = file.between(pattern.trimmed(), from, to);
      if (!edited && instruction instanceof Instruction.Bound bound) {
        for (int line : alike) {
          if (!pattern.find(file.lines, line, line + 1, 1).isEmpty()) {
            seen.add(line);
            from = bound.isAfter() ? line + 1 : from;
            to = bound.isAfter() ? to : line;
            break;
          }
        }
      } else {
        seen.addAll(alike);
        edited = true;
      }
    }
    return seen;
  }
}
