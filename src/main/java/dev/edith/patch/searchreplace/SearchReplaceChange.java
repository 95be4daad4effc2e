package dev.edith.patch.searchreplace;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.LogLine;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Hunk;
import dev.edith.patch.NewFile;
import dev.edith.patch.Operations;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Tally;
import dev.edith.patch.match.Looseness;
import dev.edith.patch.match.Placer;
import dev.edith.patch.match.Position;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The blocks of one text, each sent to the file that its heading, or an earlier one, names. */
record SearchReplaceChange(List<SearchBlock> blocks, PatchOptions options) implements Operations {
  @Override
  public void applyTo(Draft draft, Tally tally) {
    Map<TreePath, List<SearchBlock>> byFile = new LinkedHashMap<>();
    String path = "";
    for (SearchBlock block : blocks) {
      try {
        path = new FileChoice(draft, options).of(block, path);
        TreePath file = draft.resolve(options.path(path));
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
      tally.attempt(
          file.getValue().get(0).at(), () -> update(draft, tally, file.getKey(), file.getValue()));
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

  /**
   * Each round makes all blocks that have one exact match. The others wait, as they may search for
   * what another block writes. Only when no exact match is left is a loose one taken.
   */
  private void update(Draft draft, Tally tally, TreePath file, List<SearchBlock> blocks) {
    Lines lines = draft.text(file);
    List<Placer.Request> waiting = requests(draft, file.toString(), lines, blocks);
    while (!waiting.isEmpty()) {
      Placer placer = new Placer(draft, tally, file.toString(), lines, waiting, options.exact());
      List<Placer.Fit> fits = placer.locate(false);
      Looseness level =
          fits.stream()
              .filter(fit -> fit.refusal() == null)
              .map(Placer.Fit::looseness)
              .min(Comparator.naturalOrder())
              .orElse(null);
      waiting = new ArrayList<>();
      for (Placer.Fit fit : fits) {
        // A line number counts in the file as it was, so it is of no use in a later round.
        boolean numbered = fit.position().line() >= 0 && fit.start() >= 0;
        boolean ready = fit.refusal() == null && fit.looseness() == level && placer.isFree(fit);
        if (level != null && !numbered && !ready) {
          waiting.add(new Placer.Request(fit.hunk(), position(0)));
        } else {
          placer.plan(fit.looseness() == Looseness.EXACT ? fit : lineByLine(fit), "");
        }
      }
      placer.apply((hunk, line) -> {});
    }
  }

  /** Leaves out the blocks that change nothing, and those that are said twice. */
  private static List<Placer.Request> requests(
      Draft draft, String name, Lines lines, List<SearchBlock> blocks) {
    List<Placer.Request> requests = new ArrayList<>();
    Set<List<?>> seen = new HashSet<>();
    boolean hasDivider = lines.contains("=======");
    for (SearchBlock block : blocks) {
      if (hasDivider && block.standsWholeIn(lines)) {
        throw new Problem(Problem.Kind.AMBIGUOUS, "this block's ======= may be a line of " + name)
            .at(block.at())
            .inFile(name)
            .hint("Search for that line too, with a backslash before it.");
      } else if (block.search().equals(block.replace())) {
        draft.log(new LogLine("update", name, 0, 0, 0, "skipped: both halves are equal"));
      } else if (seen.add(List.of(block.startLine(), block.search(), block.replace()))) {
        requests.add(new Placer.Request(block.hunk(), position(block.startLine())));
      } else {
        draft.warn(new Warning(block.at(), "this block repeats an earlier one, and is skipped"));
      }
    }
    return requests;
  }

  private static Position position(int startLine) {
    return new Position(startLine - 1, startLine - 1, List.of(), false, Position.Origin.WRITTEN);
  }

  /** A loose match leaves alone each line that both halves have. */
  private static Placer.Fit lineByLine(Placer.Fit fit) {
    Hunk whole = fit.hunk();
    Hunk hunk = new Hunk(whole.at(), whole.before(), Hunk.splices(whole.before(), whole.after()));
    return new Placer.Fit(hunk, fit.position(), fit.start(), fit.looseness(), fit.refusal());
  }
}
