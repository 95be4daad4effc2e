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
import dev.edith.text.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A patch, with the options that bear on it. */
record PatchStep(@Override String name, Patch patch, Request request) implements SeriesStep {
  /** Refuses instructions that the options rule out. */
  void requireAllowed() {
    for (Patch.Part part : patch.parts()) {
      if (!request.commit() && !(part instanceof Patch.Edit)) {
        throw new Problem(Problem.Kind.REFUSED, "this instruction is about commits")
            .at(part.at())
            .hint("Apply the patch without --no-commit.");
      }
      if (request.verify() != null && part instanceof Patch.CommitAll) {
        throw new Problem(Problem.Kind.REFUSED, "git.commit cannot be used with --verify")
            .at(part.at())
            .hint("It commits your own work as it stands; run the tests on that yourself.");
      }
    }
  }

  @Override
  public boolean standsAlone() {
    for (Patch.Part part : patch.parts()) {
      if (!(part instanceof Patch.Edit)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public Effect addTo(CommitPlan plan) {
    Metadata metadata = patch.metadata().overriddenBy(request.overrides());
    Draft edited = draftOn(plan.files().tree());
    Problem misfit = edit(edited, plan);
    Draft blobs = plan.converts(edited.named()) ? onBlobs(plan) : null;
    if (blobs == null && misfit != null) {
      throw misfit;
    }
    Draft draft = blobs != null ? blobs : edited;
    List<String> log = spelled(draft.log());
    List<FileChange> changes = draft.changes();
    boolean commits;
    if (patch.parts().stream().anyMatch(part -> part instanceof Patch.CommitAll)) {
      changes = plan.commitCurrentChanges(metadata, request.signoff());
      changes.forEach(change -> log.add(LogLines.of("git.commit", change).toString()));
      commits = !changes.isEmpty();
    } else if (blobs != null) {
      commits =
          plan.commitBlobs(changes, misfit == null ? edited : null, metadata, request.signoff());
    } else {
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
    return new Effect(name, log, draft.warnings(), changes, commits);
  }

  /** For {@code --no-commit}, which takes the files as they are. */
  Effect addTo(Overlay files) {
    Draft draft = new Draft(files.tree());
    for (Patch.Part part : patch.parts()) {
      try {
        ((Patch.Edit) part).change().applyTo(draft);
      } catch (Problem problem) {
        throw problem.at(part.at());
      }
    }
    List<FileChange> changes = draft.changes();
    files.add(changes);
    return new Effect(name, spelled(draft.log()), draft.warnings(), changes, false);
  }

  /** Tests could not be run on a submodule's new commit, which may not even have been fetched. */
  private Draft draftOn(Tree base) {
    return request.verify() == null ? Draft.forCommit(base) : new Draft(base);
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
  private @Nullable Problem edit(Draft draft, CommitPlan plan) {
    Problem misfit = null;
    for (int i = 0; i < patch.parts().size() && misfit == null; i++) {
      Patch.Part part = patch.parts().get(i);
      try {
        if (part instanceof Patch.Edit edit) {
          edit.change().applyTo(draft);
        } else if (part instanceof Patch.Revert revert) {
          plan.revert(revert.ref(), draft);
        }
      } catch (Problem problem) {
        misfit = problem.at(part.at());
      }
    }
    // Uncommitted work goes first, as it may be why the patch does not fit, or changes nothing.
    try {
      plan.requireClean(draft.named());
    } catch (Problem problem) {
      throw problem.at(patch.at());
    }
    return misfit;
  }

  static List<String> spelled(List<LogLine> lines) {
    List<String> log = new ArrayList<>();
    for (LogLine line : lines) {
      log.add(line.toString());
    }
    return log;
  }
}
