package dev.edith.apply;

import dev.edith.change.FileChange;
import dev.edith.git.Repo;
import dev.edith.git.commit.CommitPlan;
import dev.edith.git.commit.Push;
import dev.edith.git.transaction.Overlay;
import dev.edith.git.transaction.RepoLock;
import dev.edith.git.transaction.WriteContext;
import dev.edith.patch.Patch;
import dev.edith.process.Cancellation;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Warning;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries out {@code edith apply} for patches that have been parsed. */
public final class Applier {
  /** Where patches go: a repository or, without commits, any folder. */
  private static final class Target {
    final Path root;
    final @Nullable Repo repo;
    final LandedPatches landed;

    /** What a check has made of the patches so far. */
    @Nullable CommitPlan plan;

    @Nullable Overlay files;
    boolean committed;

    Target(Path root, @Nullable Repo repo, LandedPatches landed) {
      this.landed = landed;
      this.root = root;
      this.repo = repo;
    }
  }

  private final Request request;
  private final Ledger ledger;
  private final WriteContext context;
  private final Map<Path, Target> byRoot = new LinkedHashMap<>();
  private final Map<Path, Target> byFolder = new HashMap<>();

  private Applier(Request request, Ledger ledger) {
    this.request = request;
    this.ledger = ledger;
    this.context = ledger.context();
  }

  /** Never throws a {@code Problem}: the outcome holds it. */
  public static Applied apply(
      List<Patch> patches, Request request, ApplyListener listener, Cancellation cancellation) {
    return apply(
        patches, request, new Ledger(listener, cancellation, WriteContext.Checkpoint.NONE));
  }

  static Applied apply(List<Patch> patches, Request request, Ledger ledger) {
    Applier applier = new Applier(request, ledger);
    List<Applied.Stop> all =
        IntStream.range(0, patches.size())
            .mapToObj(i -> new Applied.Stop(nameOf(patches, i), patches.get(i).at()))
            .toList();
    try {
      applier.run(patches);
      return ledger.close(all, null);
    } catch (Problem problem) {
      return ledger.close(all, problem);
    } finally {
      for (Target target : applier.byRoot.values()) {
        if (target.repo != null) {
          target.repo.close();
        }
      }
    }
  }

  private void run(List<Patch> patches) {
    List<Target> targets = new ArrayList<>();
    List<PatchStep> steps = new ArrayList<>();
    for (int i = 0; i < patches.size(); i++) {
      Target target = targetOf(patches.get(i));
      targets.add(target);
      List<Patch> later = patches.subList(i + 1, patches.size());
      steps.add(
          new PatchStep(
              nameOf(patches, i), patches.get(i), request, target.root, target.landed, later));
      steps.get(i).requireAllowed();
    }
    for (int from = 0, to = 0; from < steps.size(); from = to) {
      while (to < steps.size() && targets.get(to).equals(targets.get(from))) {
        to++;
      }
      int before = ledger.commits();
      applyTo(targets.get(from), steps.subList(from, to));
      targets.get(from).committed |= ledger.commits() > before;
    }
    for (Target target : byRoot.values()) {
      if (request.push() && target.committed && target.repo != null) {
        String destination = Push.currentBranch(target.repo, context.cancellation());
        context.output().accept("pushed to " + destination);
      }
    }
  }

  private void applyTo(Target target, List<PatchStep> steps) {
    Repo repo = target.repo;
    Verifier verifier = Verifier.of(target.root, repo, request, context);
    if (request.check()) {
      steps.forEach(step -> check(target, step, verifier));
    } else if (repo != null && request.commit()) {
      repo.requireGit("committing");
      try (RepoLock lock = RepoLock.take(repo, context)) {
        new Series(repo, lock, ledger, verifier, null).land(steps);
      }
    } else if (repo != null && RepoLock.isPossible(repo)) {
      try (RepoLock lock = RepoLock.take(repo, context)) {
        edit(() -> Overlay.on(repo, true), steps, verifier, lock);
      }
    } else {
      if (repo != null) {
        ledger.warn(new Warning(null, "the Git directory is read-only, so no journal is kept"));
      }
      edit(() -> unjournaled(target), steps, verifier, null);
    }
  }

  private void check(Target target, PatchStep step, @Nullable Verifier verifier) {
    context.cancellation().check();
    if (target.files == null && target.repo != null && request.commit()) {
      RepoLock.requireSettled(target.repo);
      target.plan = new CommitPlan(target.repo, CommitPlan.Purpose.CHECK, context);
      target.files = target.plan.files();
    }
    Overlay files = target.files != null ? target.files : unjournaled(target);
    target.files = files;
    CommitPlan plan = target.plan;
    List<FileChange> earlier = verifier == null ? List.of() : files.changes();
    SeriesStep.Effect effect = plan == null ? step.addTo(files) : step.addTo(plan);
    if (verifier != null && !effect.changes().isEmpty()) {
      verifier.require(step.name(), plan == null ? null : plan.head(), earlier, files.changes());
    }
    ledger.previewed(effect);
  }

  /** Edits the files without a commit: each patch by itself if it is to be verified. */
  private void edit(
      Supplier<Overlay> tree,
      List<PatchStep> steps,
      @Nullable Verifier verifier,
      @Nullable RepoLock lock) {
    if (verifier == null) {
      editAtOnce(tree.get(), steps, lock);
      return;
    }
    for (PatchStep step : steps) {
      Overlay files = tree.get();
      SeriesStep.Effect effect = step.addTo(files);
      if (!effect.changes().isEmpty()) {
        Consumer<Runnable> unlocked = lock == null ? Runnable::run : lock::pauseFor;
        unlocked.accept(() -> verifier.require(step.name(), null, List.of(), effect.changes()));
      }
      files.write(context);
      ledger.landed(List.of(effect), List.of(), lock);
    }
  }

  /** Writes the patches up to the first that does not fit. */
  private void editAtOnce(Overlay files, List<PatchStep> steps, @Nullable RepoLock lock) {
    List<SeriesStep.Effect> effects = new ArrayList<>();
    Problem misfit = null;
    try {
      for (PatchStep step : steps) {
        effects.add(step.addTo(files));
      }
    } catch (Problem problem) {
      misfit = problem;
    }
    if (!effects.isEmpty()) {
      files.write(context);
      ledger.landed(effects, List.of(), lock);
    }
    if (misfit != null) {
      throw misfit;
    }
  }

  private Overlay unjournaled(Target target) {
    if (target.repo == null) {
      return Overlay.on(target.root, request.environment());
    }
    RepoLock.requireSettled(target.repo);
    return Overlay.on(target.repo, false);
  }

  private Target targetOf(Patch patch) {
    String name = patch.metadata().repo();
    Repositories known = request.repositories();
    Path folder;
    try {
      folder = known == null ? request.folder() : known.folderFor(name).orElse(request.folder());
    } catch (Problem problem) {
      throw problem.at(patch.at());
    }
    Target target = byFolder.get(folder);
    if (target == null) {
      target = open(folder);
      byFolder.put(folder, target);
    }
    if (known == null && name != null && target.repo != null && !target.repo.answersTo(name)) {
      String message = "the patch is for the repository '" + name + "', but this is " + target.root;
      throw new Problem(Problem.Kind.REFUSED, message)
          .at(patch.at())
          .hint("Apply it there, give --repos, or correct its repo: line.");
    }
    return target;
  }

  private Target open(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "there is no folder " + folder);
    }
    Optional<Repo> repo = Repo.meantBy(folder, request.environment());
    if (repo.isEmpty() && request.commit()) {
      throw new Problem(Problem.Kind.MISSING_INPUT, folder + " is not in a Git repository")
          .hint("Name one with -C, or edit the files here with --no-commit.");
    }
    try {
      Path root = repo.isPresent() ? repo.get().root() : folder.toRealPath();
      LandedPatches landed = new LandedPatches(repo.orElse(null), !request.check(), ledger);
      return byRoot.computeIfAbsent(root, real -> new Target(real, repo.orElse(null), landed));
    } catch (IOException e) {
      throw Problem.io("open " + folder, e);
    }
  }

  private static String nameOf(List<Patch> patches, int i) {
    Location at = patches.get(i).at();
    boolean several =
        (i > 0 && isElsewhereIn(at, patches.get(i - 1).at()))
            || (i + 1 < patches.size() && isElsewhereIn(at, patches.get(i + 1).at()));
    return several ? at.file() + ":" + at.line() : at.file();
  }

  private static boolean isElsewhereIn(Location one, Location other) {
    return one.file().equals(other.file()) && one.line() != other.line();
  }
}
