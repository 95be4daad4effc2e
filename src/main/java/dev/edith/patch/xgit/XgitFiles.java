package dev.edith.patch.xgit;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.TreePath;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.text.Lines;
import dev.edith.text.search.KeyScanner;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.jgit.diff.Edit;
import org.jspecify.annotations.Nullable;

/** What the instructions of one patch know about the files of a draft, while they are applied. */
final class XgitFiles {
  private final Draft draft;
  private final Tally tally;
  private final Set<String> keys = new HashSet<>();
  private boolean anyStrict;
  private final Map<String, XgitFile> targets = new HashMap<>();
  private final Map<String, Claims> claims = new HashMap<>();
  private @Nullable KeyScanner scanner;

  private XgitFiles(Draft draft, Tally tally, List<XgitInstruction> instructions) {
    this.draft = draft;
    this.tally = tally;
    for (XgitInstruction instruction : instructions) {
      if (instruction instanceof XgitLineEdit edit) {
        keys.addAll(edit.locator().line().keys().folded());
        keys.addAll(edit.locator().start().keys().folded());
        keys.addAll(edit.locator().end().keys().folded());
        anyStrict |= edit.strict();
      }
    }
  }

  /** Instructions that are applied in order. */
  static Operations change(List<XgitInstruction> instructions) {
    return (draft, tally) -> {
      XgitFiles files = new XgitFiles(draft, tally, instructions);
      for (XgitInstruction instruction : instructions) {
        tally.attempt(instruction.at(), () -> instruction.applyTo(files));
      }
    };
  }

  Tally tally() {
    return tally;
  }

  Draft draft() {
    return draft;
  }

  @SuppressWarnings("ReferenceEquality") // A draft gives out new lines once a file is rewritten.
  XgitFile open(TreePath path) {
    String name = path.toString();
    Lines lines = draft.text(path);
    XgitFile known = targets.get(name);
    if (known != null && known.lines() == lines) {
      return known;
    }
    XgitFile target = new XgitFile(name, lines, this::scanner);
    targets.put(name, target);
    if (known != null && anyStrict) {
      for (Edit edit : Diffs.edits(known.lines().toBytes(), lines.toBytes())) {
        claims(target)
            .shift(edit.getBeginB(), edit.getBeginB() + edit.getLengthA(), edit.getLengthB());
      }
    }
    return target;
  }

  void moved(TreePath from, TreePath to) {
    XgitFile target = targets.remove(from.toString());
    Claims moved = claims.remove(from.toString());
    if (target != null && moved != null) {
      targets.put(to.toString(), target);
      claims.put(to.toString(), moved);
    }
  }

  /** Unless an instruction is strict, these are forgotten at once. */
  Claims claims(XgitFile target) {
    return anyStrict ? claims.computeIfAbsent(target.name(), name -> new Claims()) : new Claims();
  }

  void splice(XgitFile target, int from, int to, List<String> added) {
    target.splice(from, to, added);
    claims(target).shift(from, to, added.size());
  }

  private KeyScanner scanner() {
    if (scanner == null) {
      scanner = new KeyScanner(keys);
    }
    return scanner;
  }
}
