package dev.edith.edit;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells quickly that an edit section fits a tree that does not change, so that checking many
 * mutants of one large file is linear. Each file is indexed once, and a section is tried on an
 * excerpt: the lines between its bounds that it could match.
 */
public final class EditProbe {
  private record Indexed(TreePath path, Lines lines, Bodies bodies) {}

  private final Tree tree;
  private final Map<String, Indexed> files = new HashMap<>();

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
      Indexed file = files.computeIfAbsent(section.path(), this::index);
      return fits(section.instructions(), file) ? Optional.of(file.path()) : Optional.empty();
    } catch (Problem misfit) {
      return Optional.empty();
    }
  }

  private Indexed index(String name) {
    Draft draft = new Draft(tree);
    TreePath path = draft.resolve(name);
    Lines lines = draft.text(path);
    return new Indexed(path, lines, new Bodies(lines));
  }

  private static boolean fits(List<EditInstruction> instructions, Indexed file) {
    int from = 0;
    int to = file.lines().size();
    int bounds = 0;
    for (EditInstruction instruction : instructions) {
      if (!(instruction instanceof Bound bound)) {
        break;
      }
      LinePattern pattern = bound.pattern();
      List<LinePattern.Found> found =
          pattern.find(file.lines(), candidates(pattern, file, from, to), 1);
      if (found.isEmpty()) {
        return false;
      } else if (bound.isAfter()) {
        from = found.get(0).index() + 1;
      } else {
        to = found.get(0).index();
      }
      bounds++;
    }
    List<EditInstruction> rest = instructions.subList(bounds, instructions.size());
    // An empty first line stands for all that an AFTER hides.
    String excerpt = (from > 0 ? "\n" : "") + excerpt(rest, file, from, to);
    Entry entry = new Entry.File(Utf8.encode(excerpt), Entry.File.PLAIN);
    Draft draft = new Draft(new MemoryTree(Map.of(file.path(), entry)));
    EditTarget target = new EditTarget(draft, file.path());
    if (from > 0) {
      target.confineBelow(0);
    }
    rest.forEach(instruction -> instruction.applyTo(target));
    return draft.warnings().isEmpty() && !target.lines().toNormalText().equals(excerpt);
  }

  private static String excerpt(
      List<EditInstruction> instructions, Indexed file, int from, int to) {
    Set<Integer> seen = new TreeSet<>();
    for (EditInstruction instruction : instructions) {
      LinePattern pattern = patternOf(instruction);
      if (pattern == null || pattern.regex() != null) {
        return file.lines().copy(from, to).toNormalText();
      }
      // A lone instruction looks at its first match, and at a second to warn of it.
      boolean lone =
          instructions.size() == 1 && instruction instanceof LineEdit edit && !edit.all();
      pattern
          .find(file.lines(), candidates(pattern, file, from, to), lone ? 2 : Integer.MAX_VALUE)
          .forEach(found -> seen.add(found.index()));
    }
    return seen.stream().map(index -> file.lines().get(index) + "\n").collect(Collectors.joining());
  }

  private static IntStream candidates(LinePattern pattern, Indexed file, int from, int to) {
    return pattern.regex() != null
        ? IntStream.range(from, to)
        : file.bodies().between(Bodies.bodyOf(pattern.prefix() + pattern.body()), from, to);
  }

  private static @Nullable LinePattern patternOf(EditInstruction instruction) {
    if (instruction instanceof Bound bound) {
      return bound.pattern();
    }
    return instruction instanceof LineEdit edit ? edit.pattern() : null;
  }
}
