package dev.edith.patch.searchreplace;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Hunk;
import dev.edith.patch.NewFile;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.patch.match.HunkSearch;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blocks of one text, each sent to the file that its heading, or an earlier one, names. */
record SearchReplaceChange(List<SearchBlock> blocks, boolean exact) implements Operations {
  @Override
  public void applyTo(Draft draft, Tally tally) {
    Map<TreePath, List<SearchBlock>> byFile = new LinkedHashMap<>();
    String path = "";
    for (SearchBlock block : blocks) {
      try {
        path = pathOf(block, path, draft);
        TreePath file = draft.resolve(path);
        if (creates(block, draft, file)) {
          create(block, draft, tally, file);
        } else {
          byFile.computeIfAbsent(file, unused -> new ArrayList<>()).add(block);
        }
      } catch (Problem problem) {
        tally.misfit(problem.at(block.at()));
      }
    }
    for (Map.Entry<TreePath, List<SearchBlock>> file : byFile.entrySet()) {
      try {
        new BlockPlacer(draft, tally, file.getKey(), exact).apply(file.getValue());
      } catch (Problem problem) {
        tally.misfit(problem.at(file.getValue().get(0).at()));
      }
    }
  }

  private static boolean creates(SearchBlock block, Draft draft, TreePath file) {
    return block.search().isEmpty()
        || (block.search().size() == 1
            && block.search().get(0).isBlank()
            && draft.type(file) == Tree.Type.ABSENT);
  }

  private static void create(SearchBlock block, Draft draft, Tally tally, TreePath file) {
    // An empty file has no line to search for, and nothing to lose.
    if (!block.replace().isEmpty()
        && draft.find(file) instanceof Entry.File old
        && old.bytes().length == 0) {
      Lines lines = draft.text(file);
      lines.splice(0, 0, block.replace());
      lines.setFinalNewline(true);
      draft.log(new LogLine("update", file.toString(), 1, lines.size(), 0, ""));
      tally.fits();
      return;
    }
    try {
      NewFile.create(draft, tally, block.at(), file, block.replace());
    } catch (Problem problem) {
      throw problem.hint(
          "An empty SEARCH only creates a file. To add to one, search for a line beside the place.");
    }
  }

  private static String pathOf(SearchBlock block, String last, Draft draft) {
    BlockHeading heading = block.heading();
    if (heading.certainty() == BlockHeading.Certainty.NAME || exists(draft, heading.name())) {
      return heading.name();
    }
    Set<String> files = new LinkedHashSet<>();
    for (String word : heading.words()) {
      if (exists(draft, word) || (FileLabel.isPath(word) && block.search().isEmpty())) {
        files.add(word);
      }
    }
    if (!last.isEmpty() && (files.isEmpty() || !block.search().isEmpty())) {
      files.add(last);
    }
    if (files.size() > 1) {
      files.removeIf(file -> !mayHold(draft, file, block));
    }
    if (files.size() != 1) {
      throw new Problem(Problem.Kind.AMBIGUOUS, "this block does not say which file it is for")
          .hint("Put the file's path alone on the line above the block.");
    }
    String file = files.iterator().next();
    if (!file.equals(last)) {
      draft.warn(
          new Warning(
              block.at(),
              "the block is taken to be for " + file + ", which the text above it mentions"));
    }
    return file;
  }

  /** Whether the file has the block's old lines, or its new ones as after an earlier run. */
  private static boolean mayHold(Draft draft, String path, SearchBlock block) {
    if (block.search().isEmpty() || !exists(draft, path)) {
      return block.search().isEmpty();
    }
    Hunk hunk = block.hunk();
    HunkSearch search =
        new HunkSearch(Lines.of(draft.read(draft.resolve(path)).bytes()), List.of(hunk), false);
    HunkSearch.Matches old = search.find(block.search(), 0);
    return !old.starts().isEmpty() || search.result(hunk, old, 0) >= 0;
  }

  private static boolean exists(Draft draft, String path) {
    return !path.isEmpty() && draft.type(TreePath.of(path)) == Tree.Type.FILE;
  }
}
