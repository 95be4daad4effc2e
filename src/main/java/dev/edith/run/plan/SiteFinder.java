package dev.edith.run.plan;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.result.Judgement;
import dev.edith.result.Result;
import dev.edith.result.Result.Point;
import dev.edith.result.Result.Site;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.workspace.Layers;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Works out where in the user's sources a mutant lies. */
public final class SiteFinder {
  private static final Pattern LINE = Pattern.compile("[^\\n]*\\n|[^\\n]+");

  /** A site that cuts a word or an operator in two is hard to read. */
  private static final Pattern TOKEN = Pattern.compile("(?sU)\\w+|[<>=!&|+-]+|.");

  private final Layers layers;
  private final Path folder;

  /** So that all mutants of a file share one copy of its text. */
  private final Map<String, String> sources = new ConcurrentHashMap<>();

  public SiteFinder(Layers layers, Path folder) {
    this.layers = layers;
    this.folder = folder;
  }

  /** The result of a mutant that fits, with its diff and its places. */
  public Result result(PlannedTest planned, Judgement judgement) {
    Mutant mutant = planned.mutantStep().mutant();
    List<FileChange> changes = mutant.changesIn(layers.tree());
    return planned.result(judgement, Diffs.unified(changes), sites(mutant, changes));
  }

  private List<Site> sites(Mutant mutant, List<FileChange> changes) {
    if (mutant.origin() instanceof MutantOrigin.Generated generated) {
      Mutation mutation = generated.mutation();
      return List.of(
          site(changes.get(0), mutation.start(), mutation.end(), mutation.replacement()));
    }
    return changes.stream()
        .filter(change -> isText(change.before()) && isText(change.after()))
        .map(this::site)
        .toList();
  }

  /** A written mutant has no span, so it is what is left without the lines and tokens that stay. */
  private Site site(FileChange change) {
    String before = text(change.before());
    String after = text(change.after());
    int head = 0;
    int tail = 0;
    for (Pattern unit : List.of(LINE, TOKEN)) {
      Deque<String> old = split(before.substring(head, before.length() - tail), unit);
      Deque<String> now = split(after.substring(head, after.length() - tail), unit);
      while (!old.isEmpty() && old.getFirst().equals(now.peekFirst())) {
        head += old.removeFirst().length();
        now.removeFirst();
      }
      while (!old.isEmpty() && old.getLast().equals(now.peekLast())) {
        tail += old.removeLast().length();
        now.removeLast();
      }
    }
    return site(change, head, before.length() - tail, after.substring(head, after.length() - tail));
  }

  private Site site(FileChange change, int start, int end, String replacement) {
    String before = sources.computeIfAbsent(text(change.before()), text -> text);
    String file =
        layers
            .origin(change.path())
            .map(path -> folder.relativize(path).toString())
            .orElse(change.path().toString());
    return new Site(file, before, point(before, start), point(before, end), replacement);
  }

  private static Deque<String> split(String text, Pattern unit) {
    return new ArrayDeque<>(unit.matcher(text).results().map(MatchResult::group).toList());
  }

  private static Point point(String text, int index) {
    int line = 1;
    for (int at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) {
      line++;
    }
    return new Point(line, index - text.lastIndexOf('\n', index - 1));
  }

  private static boolean isText(@Nullable Entry entry) {
    return entry == null || (entry instanceof Entry.File && Encoding.isText(entry.bytes()));
  }

  private static String text(@Nullable Entry entry) {
    return entry == null ? "" : Lines.of(entry.bytes()).toNormalText();
  }
}
