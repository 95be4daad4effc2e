package dev.edith.patch.searchreplace;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.Operations;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.Placer;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blocks of one text, each sent to the file that its heading, or an earlier one, names. */
public record SearchReplaceChange(List<SearchBlock> blocks) implements Operations {
  public static Operations join(List<Operations> pieces) {
    return new SearchReplaceChange(
        pieces.stream().flatMap(it -> ((SearchReplaceChange) it).blocks.stream()).toList());
  }

  @Override
  public void applyTo(Patcher patcher) {
    Map<TreePath, List<Hunk>> byFile = new LinkedHashMap<>();
    List<String> names = new ArrayList<>(List.of(""));
    for (SearchBlock block : blocks) {
      Hunk hunk = block.hunk();
      patcher.attempt(
          hunk.at(),
          () -> {
            String name = block.heading().file(patcher, hunk, names.get(names.size() - 1));
            names.add(name);
            TreePath file = patcher.draft().resolve(patcher.options().path(name));
            boolean blank = hunk.before().size() == 1 && hunk.before().get(0).isBlank();
            if (hunk.before().isEmpty()
                || (blank && patcher.draft().type(file) == Tree.Type.ABSENT)) {
              create(patcher, file, hunk.after());
            } else {
              byFile.computeIfAbsent(file, unused -> new ArrayList<>()).add(hunk);
            }
          });
    }
    byFile.forEach(
        (file, own) -> patcher.attempt(own.get(0).at(), () -> update(patcher, file, own)));
  }

  private static void create(Patcher patcher, TreePath file, List<String> content) {
    Draft draft = patcher.draft();
    // An empty file has no line to search for, and nothing to lose.
    if (!content.isEmpty()
        && draft.find(file) instanceof Entry.File old
        && old.bytes().length == 0) {
      draft.write(file, Utf8.encode(Lines.terminated(content)));
      draft.log(new LogLine("update", file.toString(), 1, content.size(), 0, ""));
      patcher.fits();
      return;
    }
    try {
      patcher.add(file, content);
    } catch (Problem problem) {
      throw problem.hint(
          "An empty SEARCH only creates a file. To add to one, search for a line beside the place.");
    }
  }

  /** Leaves out the blocks that change nothing, and those that are said twice. */
  private static void update(Patcher patcher, TreePath file, List<Hunk> blocks) {
    String name = file.toString();
    Lines lines = patcher.draft().text(file);
    List<Hunk> hunks = new ArrayList<>();
    Set<List<?>> seen = new HashSet<>();
    boolean hasDivider = lines.contains("=======");
    for (Hunk block : blocks) {
      if (hasDivider && standsWholeIn(block, lines)) {
        throw Problem.ambiguous(name, "this block's ======= may be a line of " + name)
            .at(block.at())
            .hint("Search for that line too, with a backslash before it.");
      } else if (block.changes().isEmpty()) {
        patcher.log("update", name, 0, 0, "skipped: both halves are equal");
      } else if (seen.add(List.of(block.header(), block.before(), block.changes()))) {
        hunks.add(block);
      } else {
        String repeats = "this block repeats an earlier one, and is skipped";
        patcher.draft().warn(new Warning(block.at(), repeats));
      }
    }
    while (!hunks.isEmpty()) {
      hunks = new Placer(patcher, name, lines, Placer.Origin.BLOCK).applyBest(hunks);
    }
  }

  /** Whether the file has both halves with a divider between them, so that it may be no divider. */
  private static boolean standsWholeIn(Hunk block, List<String> lines) {
    List<String> whole = new ArrayList<>(block.before());
    whole.add("=======");
    whole.addAll(block.after());
    return Collections.indexOfSubList(lines, whole) >= 0;
  }
}
