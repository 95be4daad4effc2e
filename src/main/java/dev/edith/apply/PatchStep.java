package dev.edith.apply;

import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.commit.LogLines;
import dev.edith.git.transaction.Overlay;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Attempt;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A patch, with the options that bear on it.
 *
 * @param root the top of the tree that it goes to
 * @param landed the record of that tree
 * @param later the patches that follow in the series
 */
record PatchStep(
    String name, Patch patch, Request request, Path root, LandedPatches landed, List<Patch> later)
    implements SeriesStep {

  /** Refuses instructions that the options rule out. */
  void requireAllowed() {
    for (Patch.Part part : patch.parts()) {
      if (!request.commit() && !(part instanceof Patch.Edit)) {
        throw new Problem(Problem.Kind.REFUSED, "this instruction is about commits")
            .at(part.at())
            .hint("Apply the patch without --no-commit.");
      }
      if (request.gate().command() != null && part instanceof Patch.CommitAll) {
        throw new Problem(Problem.Kind.REFUSED, "git.commit cannot be used with --verify")
            .at(part.at())
            .hint("It commits your own work as it stands; run the tests on that yourself.");
      }
    }
  }

  @Override
  public boolean standsAlone() {
    return !patch.parts().stream().allMatch(part -> part instanceof Patch.Edit);
  }

  @Override
  public Effect addTo(CommitPlan plan) {
    return unlessApplied(() -> plan(plan));
  }

  /** For {@code --no-commit}, which takes the files as they are. */
  Effect addTo(Overlay files) {
    return unlessApplied(() -> overlay(files));
  }

  private Effect unlessApplied(Supplier<Effect> step) {
    try {
      return step.get();
    } catch (Problem problem) {
      if (request.gate().skipApplied() && problem.isAlreadyApplied()) {
        return Effect.skipped(name);
      }
      throw problem;
    }
  }

  private Effect plan(CommitPlan plan) {
    Metadata metadata = patch.metadata().overriddenBy(request.overrides());
    Draft edited = draftOn(plan.files().tree());
    Problem misfit = edit(edited, plan);
    admitOnce(plan.files().tree(), edited, misfit);
    Draft blobs = plan.converts(edited.named()) ? onBlobs(plan) : null;
    if (blobs == null && misfit != null) {
      throw misfit;
    }
    Draft draft = blobs != null ? blobs : edited;
    List<String> log = new ArrayList<>(spelled(draft.log()));
    List<FileChange> changes = draft.changes();
    boolean commits;
    if (patch.parts().stream().anyMatch(part -> part instanceof Patch.CommitAll)) {
      changes = plan.commitCurrentChanges(metadata, request.signoff());
      changes.forEach(change -> log.add(LogLines.of("git.commit", change).toString()));
      commits = !changes.isEmpty();
      admit(changes);
    } else if (blobs != null) {
      admit(changes);
      commits =
          plan.commitBlobs(changes, misfit == null ? edited : null, metadata, request.signoff());
    } else {
      admit(changes);
      commits = plan.commit(changes, metadata, request.signoff());
    }
    for (Patch.Part part : patch.parts()) {
      if (part instanceof Patch.Tag tag) {
        try {
          plan.tag(tag.name(), tag.message(), tag.ref(), tag.force(), metadata);
        } catch (Problem problem) {
          throw problem.at(tag.at());
        }
        log.add("git.tag " + tag.name());
      }
    }
    return new Effect(name, log, draft.warnings(), changes, commits, false);
  }

  private Effect overlay(Overlay files) {
    Draft draft = new Draft(files.tree());
    Problem misfit = edit(draft, null);
    admitOnce(files.tree(), draft, misfit);
    if (misfit != null) {
      throw misfit;
    }
    List<FileChange> changes = draft.changes();
    admit(changes);
    files.add(changes);
    return new Effect(name, spelled(draft.log()), draft.warnings(), changes, false, false);
  }

  /** Refuses a patch that has landed before and still stands, and remembers any other. */
  private void admitOnce(Tree before, Draft draft, @Nullable Problem misfit) {
    List<FileChange> changes = misfit == null ? draft.changes() : List.of();
    // An XGit patch may come again, if it then changes nothing.
    if (misfit != null || !changes.isEmpty() || request.gate().skipApplied()) {
      landed.requireNew(patch, later, before, draft.named(), changes);
      landed.remember(patch, changes);
    }
    if (misfit != null && !misfit.isAlreadyApplied() && request.gate().skipApplied()) {
      // In a series that git am began, later diffs may have rewritten this one's result.
      Draft undone = draftOn(before);
      for (int i = later.size() - 1; i >= 0; i--) {
        for (Patch.Part part : later.get(i).parts()) {
          if (part instanceof Patch.Edit edit && edit.change() instanceof Attempt attempt) {
            undone = attempt.undone(undone);
          }
        }
      }
      Problem beneath = edit(undone, null);
      if (beneath != null && beneath.isAlreadyApplied()) {
        throw beneath;
      }
    }
  }

  /** Refuses changes that the gate rules out without running anything. */
  private void admit(List<FileChange> changes) {
    Gate gate = request.gate();
    List<Problem> problems = new ArrayList<>();
    for (FileChange change : changes) {
      gate.protect()
          .covering(change.path(), root)
          .ifPresent(
              glob ->
                  problems.add(
                      Problem.refused(change.path(), " is protected by the glob " + glob)
                          .at(patch.at())
                          .hint("Leave that file as it is.")));
      if (!gate.only().isEmpty() && gate.only().covering(change.path(), root).isEmpty()) {
        problems.add(
            Problem.refused(change.path(), " lies outside --only " + gate.only())
                .at(patch.at())
                .hint("Leave that file as it is."));
      }
    }
    if (!problems.isEmpty()) {
      throw problems.get(0).others(problems.subList(1, problems.size()));
    }
    boolean tags = patch.parts().stream().anyMatch(part -> part instanceof Patch.Tag);
    if (changes.isEmpty() && !tags && gate.mustChange()) {
      throw new Problem(Problem.Kind.REFUSED, "this patch changes nothing").at(patch.at());
    }
  }

  /** Tests could not be run on a submodule's new commit, which may not even have been fetched. */
  private Draft draftOn(Tree base) {
    return request.gate().command() == null ? Draft.forCommit(base) : new Draft(base);
  }

  /** A diff from Git is about blobs, not files. Null unless it proves that by their ids. */
  private @Nullable Draft onBlobs(CommitPlan plan) {
    if (patch.parts().size() != 1
        || !(patch.parts().get(0) instanceof Patch.Edit edit)
        || edit.namesBlobs() == null) {
      return null;
    }
    try {
      Draft draft = draftOn(plan.blobs());
      edit.change().applyTo(draft);
      return edit.namesBlobs().test(draft.changes()) ? draft : null;
    } catch (Problem misfit) {
      return null;
    }
  }

  /** Returns why the patch does not fit the work tree, if it does not. */
  private @Nullable Problem edit(Draft draft, @Nullable CommitPlan plan) {
    Problem misfit = null;
    for (int i = 0; i < patch.parts().size() && misfit == null; i++) {
      Patch.Part part = patch.parts().get(i);
      try {
        if (part instanceof Patch.Edit edit) {
          edit.change().applyTo(draft);
        } else if (part instanceof Patch.Revert revert && plan != null) {
          plan.revert(revert.ref(), draft);
        }
      } catch (Problem problem) {
        misfit = problem.at(part.at());
      }
    }
    // Uncommitted work goes first, as it may be why the patch does not fit, or changes nothing.
    try {
      if (plan != null) {
        plan.requireClean(draft.named());
      }
    } catch (Problem problem) {
      throw problem.at(patch.at());
    }
    return misfit;
  }

  static List<String> spelled(List<LogLine> lines) {
    return lines.stream().map(LogLine::toString).toList();
  }
}
