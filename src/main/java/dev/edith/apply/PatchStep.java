package dev.edith.apply;

import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.change.LogLine;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.git.commit.CommitPlan;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Attempt;
import dev.edith.patch.unified.DiffChange;
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A patch, its options and the {@code later} ones. Planning it writes no file, and may repeat. */
record PatchStep(String name, Patch patch, List<Patch> later, Series series, Request request) {
  /** Refuses instructions that the options rule out. */
  void requireAllowed() {
    for (Patch.Part part : patch.parts()) {
      if (!request.commit() && !(part instanceof Patch.Edit)) {
        throw new Problem(Problem.Kind.REFUSED, "this instruction is about commits")
            .at(part.at())
            .hint("Apply the patch without --no-commit.");
      }
      if (request.verification() != null && part instanceof Patch.CommitAll) {
        throw new Problem(Problem.Kind.REFUSED, "git.commit cannot be used with --verify")
            .at(part.at())
            .hint("It commits your own work as it stands; run the tests on that yourself.");
      }
    }
  }

  /** Whether it must have a plan to itself, because it looks at the repository's own state. */
  boolean standsAlone() {
    return !patch.parts().stream().allMatch(part -> part instanceof Patch.Edit);
  }

  /** Without a plan, as under {@code --no-commit}, it takes the files as they are. */
  Ledger.Effect addTo(Draft files, @Nullable CommitPlan plan) {
    try {
      return effect(files, plan);
    } catch (Problem problem) {
      if (request.skipApplied() && problem.isAlreadyApplied()) {
        return new Ledger.Effect(name, List.of(), List.of(), List.of(), false, true);
      }
      throw problem;
    }
  }

  private Ledger.Effect effect(Draft files, @Nullable CommitPlan plan) {
    Draft edited = plan == null ? new Draft(files) : draftOn(files);
    Problem misfit = edit(edited, plan);
    admitOnce(files, edited, misfit);
    Draft blobs = plan != null && plan.converts(edited.named()) ? onBlobs(plan) : null;
    if (blobs == null && misfit != null) {
      throw misfit;
    }
    Draft draft = blobs != null ? blobs : edited;
    List<String> log = new ArrayList<>(draft.log().stream().map(LogLine::toString).toList());
    List<FileChange> changes = draft.changes();
    Metadata metadata = patch.metadata().overriddenBy(request.overrides());
    boolean commits = false;
    if (plan == null) {
      files.replay(admitted(changes));
    } else if (patch.parts().stream().anyMatch(Patch.CommitAll.class::isInstance)) {
      changes = admitted(plan.commitCurrentChanges(metadata, request.signoff()));
      changes.forEach(change -> log.add(LogLine.of("git.commit", change).toString()));
      commits = !changes.isEmpty();
    } else if (blobs != null) {
      Tree result = misfit == null ? edited : null;
      commits = plan.commitBlobs(admitted(changes), result, metadata, request.signoff());
    } else {
      commits = plan.commit(admitted(changes), metadata, request.signoff());
    }
    for (Patch.Part part : patch.parts()) {
      if (plan != null && part instanceof Patch.Tag tag) {
        try {
          plan.tag(tag.name(), tag.message(), tag.ref(), tag.force(), metadata);
        } catch (Problem problem) {
          throw problem.at(tag.at());
        }
        log.add("git.tag " + tag.name());
      }
    }
    return new Ledger.Effect(name, log, draft.warnings(), changes, commits, false);
  }

  /** Refuses a patch that has landed before and still stands, and remembers any other. */
  private void admitOnce(Tree before, Draft draft, @Nullable Problem misfit) {
    List<FileChange> changes = misfit == null ? draft.changes() : List.of();
    // An XGit patch may come again, if it then changes nothing.
    if (misfit != null || !changes.isEmpty() || request.skipApplied()) {
      series.landed.requireNew(patch, later, before, draft.named(), changes);
      series.landed.remember(patch, changes);
    }
    if (misfit != null && !misfit.isAlreadyApplied() && request.skipApplied()) {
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
  private List<FileChange> admitted(List<FileChange> changes) {
    Request.Gate gate = request.gate();
    List<Problem> problems = new ArrayList<>();
    for (FileChange change : changes) {
      Optional<String> glob = gate.protect().covering(change.path(), series.root);
      if (glob.isPresent()) {
        problems.add(Problem.refused(change.path(), " is protected by the glob " + glob.get()));
      }
      if (!gate.only().isEmpty() && gate.only().covering(change.path(), series.root).isEmpty()) {
        problems.add(Problem.refused(change.path(), " lies outside --only " + gate.only()));
      }
    }
    problems.forEach(problem -> problem.at(patch.at()).hint("Leave that file as it is."));
    if (!problems.isEmpty()) {
      throw problems.get(0).others(problems.subList(1, problems.size()));
    }
    boolean tags = patch.parts().stream().anyMatch(part -> part instanceof Patch.Tag);
    if (changes.isEmpty() && !tags && gate.mustChange()) {
      throw new Problem(Problem.Kind.REFUSED, "this patch changes nothing").at(patch.at());
    }
    return changes;
  }

  /** Tests could not be run on a submodule's new commit, which may not even have been fetched. */
  private Draft draftOn(Tree base) {
    return request.verification() == null ? Draft.forCommit(base) : new Draft(base);
  }

  /** A diff from Git is about blobs, not files. Null unless it proves that by their ids. */
  private @Nullable Draft onBlobs(CommitPlan plan) {
    if (patch.parts().size() != 1
        || !(patch.parts().get(0) instanceof Patch.Edit edit)
        || !(edit.change() instanceof Attempt attempt)
        || !(attempt.operations() instanceof DiffChange diff)) {
      return null;
    }
    try {
      Draft draft = draftOn(plan.blobs());
      edit.change().applyTo(draft);
      return diff.namesBlobs(draft.changes()) ? draft : null;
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
}
