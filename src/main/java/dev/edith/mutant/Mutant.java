package dev.edith.mutant;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A deliberate fault, which the tests should notice.
 *
 * @param id the same in every run; see {@link MutantIds}
 * @param parts applied in order. They become files only on demand, as thousands of mutants could
 *     not each hold a copy of theirs.
 */
public record Mutant(String id, String name, MutantOrigin origin, List<Part> parts) {
  /** The unchanged code. */
  public static final Mutant NONE = of(List.of());

  /** One change, and where it is written if a person wrote it. */
  public record Part(@Nullable Location at, Change change) {}

  /** An experiment of edith's own, such as a deliberate break. Each file must exist afterwards. */
  public static Mutant of(List<FileChange> changes) {
    List<Part> parts = new ArrayList<>();
    for (FileChange each : changes) {
      Entry after = Objects.requireNonNull(each.after());
      parts.add(new Part(null, draft -> draft.put(each.path(), after)));
    }
    return new Mutant("", "", new MutantOrigin.Written(List.of()), parts);
  }

  public boolean isNone() {
    return parts.isEmpty();
  }

  /** Its net effect on a tree, which it must fit. */
  public List<FileChange> changesIn(Tree tree) {
    return changesIn(tree, warning -> {});
  }

  /** Likewise, but throws a misfit if it is stale, fits several places or changes nothing. */
  public List<FileChange> changesIn(Tree tree, Consumer<Warning> warnings) {
    List<FileChange> all = new ArrayList<>();
    Tree top = tree;
    Location at = null;
    try {
      for (Part part : parts) {
        at = part.at();
        Draft draft = Draft.of(top, part.change());
        Problem ambiguity = draft.ambiguity();
        if (ambiguity != null) {
          throw ambiguity;
        }
        draft.warnings().forEach(warnings);
        List<FileChange> changes = draft.changes();
        if (changes.isEmpty()) {
          throw changesNothing("this changes");
        }
        all.addAll(changes);
        top = draft;
      }
      List<FileChange> net = FileChange.net(all.stream());
      if (net.isEmpty() && !isNone()) {
        throw changesNothing("together, these change");
      }
      return net;
    } catch (Problem problem) {
      throw at == null ? problem : problem.at(at);
    }
  }

  /** The paths that it names, whether or not it fits. */
  public Set<TreePath> targetsIn(Tree tree) {
    if (origin instanceof MutantOrigin.Generated generated) {
      return Set.of(generated.path());
    }
    Draft draft = new Draft(tree);
    for (Part part : parts) {
      try {
        part.change().applyTo(draft);
      } catch (Problem misfit) {
        // Judging the mutant reports it.
      }
    }
    return new TreeSet<>(draft.named());
  }

  public static Problem changesNothing(String subject) {
    return new Problem(Problem.Kind.NO_MATCH, subject + " nothing")
        .hint("The file already reads that way. Make the change differ, or remove it.");
  }
}
