package dev.edith.apply;

import dev.edith.git.Repo;
import dev.edith.git.commit.WriteContext;
import dev.edith.patch.Patch;
import dev.edith.process.Cancellation;
import dev.edith.text.Io;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Carries out {@code edith apply} for patches that have been parsed: sends each to its tree. */
public final class Applier {
  private final Request request;
  private final Ledger ledger;
  private final Map<Path, Series> byRoot = new LinkedHashMap<>();
  private final Map<Path, Series> byFolder = new HashMap<>();

  Applier(Request request, Ledger ledger) {
    this.request = request;
    this.ledger = ledger;
  }

  /** Never throws a {@code Problem}: the outcome holds it. */
  public static Applied apply(
      List<Patch> patches, Request request, ApplyListener listener, Cancellation cancellation) {
    Ledger ledger = new Ledger(listener, cancellation, WriteContext.Checkpoint.NONE);
    return new Applier(request, ledger).apply(patches);
  }

  Applied apply(List<Patch> patches) {
    List<Applied.Stop> all =
        IntStream.range(0, patches.size())
            .mapToObj(i -> new Applied.Stop(nameOf(patches, i), patches.get(i).at()))
            .toList();
    try {
      return ledger.outcome(all, () -> run(patches));
    } finally {
      byRoot.values().forEach(Series::close);
    }
  }

  private void run(List<Patch> patches) {
    List<PatchStep> steps = new ArrayList<>();
    for (int i = 0; i < patches.size(); i++) {
      Patch patch = patches.get(i);
      List<Patch> later = patches.subList(i + 1, patches.size());
      steps.add(new PatchStep(nameOf(patches, i), patch, later, seriesOf(patch), request));
      steps.get(i).requireAllowed();
    }
    for (int from = 0, to = 0; from < steps.size(); from = to) {
      Series series = steps.get(from).series();
      while (to < steps.size() && steps.get(to).series().equals(series)) {
        to++;
      }
      series.apply(steps.subList(from, to));
    }
    if (request.push()) {
      byRoot.values().forEach(Series::push);
    }
  }

  private Series seriesOf(Patch patch) {
    String name = patch.metadata().repo();
    Path folder;
    try {
      folder = request.folderFor(name);
    } catch (Problem problem) {
      throw problem.at(patch.at());
    }
    Series series = byFolder.computeIfAbsent(folder, this::open);
    Repo repo = series.repo;
    if (request.repositories() == null && name != null && repo != null && !repo.answersTo(name)) {
      String message = "the patch is for the repository '" + name + "', but this is " + series.root;
      throw new Problem(Problem.Kind.REFUSED, message)
          .at(patch.at())
          .hint("Apply it there, give --repos, or correct its repo: line.");
    }
    return series;
  }

  private Series open(Path folder) {
    if (!Files.isDirectory(folder)) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "there is no folder " + folder);
    }
    Repo repo = Repo.meantBy(folder, request.environment()).orElse(null);
    if (repo == null && request.commit()) {
      throw Problem.missing(
          folder + " is not in a Git repository",
          "Name one with -C, or edit the files here with --no-commit.");
    }
    return byRoot.computeIfAbsent(
        repo == null ? Io.real(folder) : repo.root(),
        root -> new Series(root, repo, request, ledger));
  }

  private static String nameOf(List<Patch> patches, int i) {
    Location at = patches.get(i).at();
    boolean several =
        patches.subList(Math.max(0, i - 1), Math.min(patches.size(), i + 2)).stream()
            .anyMatch(near -> near.at().file().equals(at.file()) && near.at().line() != at.line());
    return several ? at.file() + ":" + at.line() : at.file();
  }
}
