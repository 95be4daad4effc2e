package dev.edith.run.mutant;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.result.Judgement;
import dev.edith.result.MutantDetails;
import dev.edith.result.Result;
import dev.edith.run.plan.PlannedTest;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.workspace.Layers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Works out where in the user's sources a mutant lies. */
public final class SiteFinder {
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

  private List<MutantDetails.Site> sites(Mutant mutant, List<FileChange> changes) {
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

  /** A written mutant has no span, so it is found by what the texts share. */
  private MutantDetails.Site site(FileChange change) {
    String before = text(change.before());
    String after = text(change.after());
    int shorter = Math.min(before.length(), after.length());
    int head = 0;
    while (head < shorter && before.charAt(head) == after.charAt(head)) {
      head++;
    }
    int tail = 0;
    while (tail < shorter - head
        && before.charAt(before.length() - 1 - tail) == after.charAt(after.length() - 1 - tail)) {
      tail++;
    }
    // Whole lines that come or go are found shifted by what they share with the next one.
    int lineStart = before.lastIndexOf('\n', head - 1) + 1;
    int shift = head - lineStart;
    if (head + tail == shorter
        && before.regionMatches(
            before.length() - tail - shift, after, after.length() - tail - shift, shift)
        && (before.length() > after.length() ? before : after)
            .startsWith("\n", Math.max(before.length(), after.length()) - tail - shift - 1)) {
      head = lineStart;
      tail += shift;
    }
    while (head > 0 && isInsideWord(before, head, after, head)) {
      head--;
    }
    while (tail > 0 && isInsideWord(before, before.length() - tail, after, after.length() - tail)) {
      tail--;
    }
    return site(change, head, before.length() - tail, after.substring(head, after.length() - tail));
  }

  private MutantDetails.Site site(FileChange change, int start, int end, String replacement) {
    String before = sources.computeIfAbsent(text(change.before()), text -> text);
    String file =
        layers
            .origin(change.path())
            .map(path -> folder.relativize(path).toString())
            .orElse(change.path().toString());
    return new MutantDetails.Site(
        file, before, point(before, start), point(before, end), replacement);
  }

  /** A site that cuts a word or an operator in two is hard to read. */
  private static boolean isInsideWord(String before, int at, String after, int atAfter) {
    return joins(before, at) || joins(after, atAfter);
  }

  private static boolean joins(String text, int at) {
    return at > 0
        && at < text.length()
        && kind(text.charAt(at)) != 0
        && kind(text.charAt(at - 1)) == kind(text.charAt(at));
  }

  private static int kind(char c) {
    return Character.isLetterOrDigit(c) || c == '_' || Character.isSurrogate(c)
        ? 1
        : "<>=!&|+-".indexOf(c) >= 0 ? 2 : 0;
  }

  private static MutantDetails.Point point(String text, int index) {
    int line = 1;
    for (int at = text.indexOf('\n'); at >= 0 && at < index; at = text.indexOf('\n', at + 1)) {
      line++;
    }
    return new MutantDetails.Point(line, index - text.lastIndexOf('\n', index - 1));
  }

  private static boolean isText(@Nullable Entry entry) {
    return entry == null || (entry instanceof Entry.File && Encoding.isText(entry.bytes()));
  }

  private static String text(@Nullable Entry entry) {
    return entry == null ? "" : Lines.of(entry.bytes()).toNormalText();
  }
}
