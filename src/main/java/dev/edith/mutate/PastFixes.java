package dev.edith.mutate;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.ChangeReader;
import dev.edith.git.ChangedFiles;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantIds;
import dev.edith.mutant.MutantOrigin;
import dev.edith.mutate.Generator.Generation;
import dev.edith.process.Cancellation;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes mutants of a project's history: each undoes the source part of one bug fix. */
final class PastFixes {
  private static final int SHORT_ID = 7;

  private static final Pattern FIX =
      Pattern.compile(
          "(?i)\\b((bug|hot)?fix(e[sd]|ing)?|bugs?|regression|crash(es)?|correct(s|ed)?|repair(s|ed)?"
              + "|prevent(s|ed)?|off[- ]by[- ]one|CVE-\\d+)\\b");

  /** Conventional Commits' types for what does not change the product's behaviour. */
  private static final Pattern OTHER_TYPE =
      Pattern.compile("(?i)(docs?|style|tests?|ci)(\\(.*\\))?!?:");

  private final Project project;
  private final Repo repo;
  private final Map<String, SourceFile> files = new HashMap<>();
  private final ChangeReader reader;

  PastFixes(Project project, SourceFiles sources, List<SourceFile> current) {
    if (project.repo == null || project.repo.head().isEmpty()) {
      throw Problem.missing(
          "--history needs a Git repository with commits",
          "Leave it out to mutate the code as it is.");
    }
    this.project = project;
    repo = project.repo;
    current.forEach(file -> files.put(file.path().toString(), file));
    Tree onDisk = new FolderTree(repo.root());
    // A source file that is gone counts too, for without it a fix could be undone only in part.
    Predicate<String> isGone =
        it -> sources.isSource(Path.of(it)) && onDisk.type(TreePath.of(it)) == Tree.Type.ABSENT;
    reader = new ChangeReader(repo, isGone.or(files::containsKey));
  }

  /** The newest first, back to the merge base with the request's revision if it has one. */
  Generation undoAll(MutantScenario.Request request, Consumer<String> note) {
    List<Mutant> mutants = new ArrayList<>();
    int candidates = 0;
    for (String entry : log(request.since(), request.cancellation())) {
      request.cancellation().check();
      String commit = entry.substring(0, entry.indexOf(' '));
      String subject = entry.substring(commit.length() + 1);
      if (FIX.matcher(subject).find() && !OTHER_TYPE.matcher(subject).lookingAt()) {
        candidates++;
        undo(commit, subject).ifPresent(mutants::add);
      }
    }
    boolean shallow = repo.isShallow();
    String tally =
        ("commits that read as fixes: " + candidates)
            + ("; those that changed code and can still be undone exactly: " + mutants.size());
    if (mutants.isEmpty() && request.since() == null) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "found no fix to undo")
          .details(List.of(tally))
          .hint(
              shallow
                  ? "This clone is shallow; 'git fetch --unshallow' fetches the rest of its history."
                  : "Name more source folders, or leave --history out.");
    }
    note.accept(tally + (shallow ? "; this clone is shallow, so older ones are missing" : ""));
    return new Generation(mutants, mutants.size(), Map.of());
  }

  /** The id and subject of each commit that touched the named paths. */
  private List<String> log(@Nullable String since, Cancellation cancellation) {
    String range = since == null ? "HEAD" : ChangedFiles.mergeBase(repo, since, "HEAD") + "..HEAD";
    List<String> arguments = new ArrayList<>(List.of("--literal-pathspecs", "rev-list", range));
    arguments.addAll(List.of("--no-merges", "--encoding=UTF-8", "--format=%H %s", "--"));
    project.named.forEach(path -> arguments.add("./" + project.folder.relative(path)));
    var exit =
        repo.programs(cancellation)
            .git("--history", GitProcess.NO_INPUT, arguments.toArray(String[]::new))
            .orThrow(Problem.Kind.BLOCKED, "git cannot list the history");
    return Stream.of(Utf8.decode(exit.out()).split("\n"))
        .filter(line -> line.matches("(?s)[0-9a-f]{40,} .*"))
        .toList();
  }

  private Optional<Mutant> undo(String commit, String subject) {
    if (repo.isShallowAt(commit)) {
      return Optional.empty();
    }
    List<SourceFile.Edit> edits = new ArrayList<>();
    boolean changesCode = false;
    for (FileChange change : reader.ofCommit(commit).changes()) {
      SourceFile file = files.get(change.path().toString());
      // A file that the fix added may stay: the old code does not use it.
      if (change.before() == null) {
        continue;
      }
      if (file == null || !isText(change.before()) || !isText(change.after())) {
        return Optional.empty();
      }
      Lines before = Lines.of(change.before().bytes());
      Lines after = Lines.of(Objects.requireNonNull(change.after()).bytes());
      List<Lines.Splice> splices = reversal(before, after, file.lines());
      boolean ofCode = !file.language().isSameCode(before.toNormalText(), after.toNormalText());
      changesCode |= ofCode;
      if (!splices.isEmpty()) {
        edits.add(new SourceFile.Edit(file, () -> splices));
      } else if (ofCode) {
        return Optional.empty();
      }
    }
    if (!changesCode) {
      return Optional.empty();
    }
    String name = "Undo " + commit.substring(0, SHORT_ID) + ": " + subject;
    int line = edits.get(0).splices().get().get(0).from() + 1;
    MutantOrigin origin = new MutantOrigin.UndoneFix(edits.get(0).file().path(), line);
    List<Mutant.Part> parts = edits.stream().map(SourceFile.Edit::asPart).toList();
    return Optional.of(new Mutant(new MutantIds().next(commit), name, origin, parts));
  }

  /** The splices that take a fix out of today's lines. None where git revert would conflict. */
  private static List<Lines.Splice> reversal(Lines before, Lines after, Lines now) {
    byte[] undone = now.isEmpty() ? null : Diffs.merge(joined(after), joined(now), joined(before));
    return undone == null ? List.of() : Diffs.splices(now, Lines.of(undone));
  }

  /** Line endings do not count. */
  private static byte[] joined(Lines lines) {
    return Utf8.encode(Lines.terminated(lines));
  }

  private static boolean isText(@Nullable Entry entry) {
    return entry instanceof Entry.File && Encoding.isText(entry.bytes());
  }
}
