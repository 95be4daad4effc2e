package dev.edith.apply;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.change.Diffs;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.git.commit.RepoLock;
import dev.edith.git.commit.WriteContext;
import dev.edith.patch.Patch;
import dev.edith.patch.Patcher;
import dev.edith.patch.unified.BlobIds;
import dev.edith.text.Io;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what each patch made of its files, in {@code edith/landed} in the Git directory.
 *
 * <p>Whether a patch still stands is always read from the files, so a reset, a revert or another
 * branch needs no care here. For the same reason a patch can be noted before it lands, which leaves
 * no gap for a crash.
 */
final class LandedPatches {
  private static final String FORMAT = "edith landed 1";
  private static final int SLOT_DIGITS = 3;
  private static final int ENTRIES_PER_SLOT = 8;
  private static final int MOST_LINES = 50_000;

  /** A file's mode and blob id, and a hash of each line. None of its text is stored. */
  private record State(String id, String hashes) {
    static State of(@Nullable Entry entry) {
      if (entry == null) {
        return new State("-", "");
      }
      List<String> lines =
          Lines.count(entry.bytes()) > MOST_LINES ? List.of() : Lines.of(entry.bytes());
      return new State(
          Integer.toOctalString(entry.gitMode()) + ":" + BlobIds.sha1(entry.bytes()),
          lines.stream()
              .map(line -> Integer.toUnsignedString(line.hashCode(), Character.MAX_RADIX))
              .collect(Collectors.joining(".")));
    }

    /** How many lines a diff to the other state adds and removes. */
    int distance(State other) {
      return Diffs.edits(lines(), other.lines()).stream()
          .mapToInt(edit -> edit.getLengthA() + edit.getLengthB())
          .sum();
    }

    List<String> lines() {
      return hashes.isEmpty() ? List.of() : List.of(hashes.split("\\."));
    }
  }

  private record Step(TreePath path, State before, State after) {
    /** Later edits leave a change standing if the shortest way to them leads through it. */
    boolean standsIn(State now) {
      if (now.id().equals(after.id()) || now.hashes().isEmpty() || after.hashes().isEmpty()) {
        return now.id().equals(after.id());
      }
      int own = before.distance(after);
      return own > 0 && before.distance(now) == own + after.distance(now);
    }
  }

  private final @Nullable Repo repo;
  private final boolean writes;
  private final WriteContext context;
  private final Map<String, List<String>> slots = new HashMap<>();

  /** Without a repository, or unless it {@code writes}, what is noted lasts only for this run. */
  LandedPatches(@Nullable Repo repo, boolean writes, WriteContext context) {
    this.repo = repo;
    this.writes = writes;
    this.context = context;
  }

  /**
   * Refuses a patch that stands, or that would change a file again in which it stands.
   *
   * @param later the rest of its series, which may have rewritten its lines
   * @param named the paths that it names now, as the same text may be meant for other files
   */
  void requireNew(
      Patch patch, List<Patch> later, Tree files, List<TreePath> named, List<FileChange> changes) {
    for (List<Step> landing : landings(patch)) {
      List<TreePath> standing = new ArrayList<>();
      for (Step step : landing) {
        if (named.stream().anyMatch(path -> (step.path() + "/").startsWith(path + "/"))
            && stands(step, later, State.of(files.findAny(step.path())))) {
          standing.add(step.path());
        }
      }
      if (standing.size() == landing.size()) {
        String file = standing.get(0).toString();
        throw Patcher.alreadyApplied("it has landed before, and " + file + " still has its change")
            .inFile(file)
            .at(patch.at());
      }
      for (FileChange change : changes) {
        if (standing.contains(change.path())) {
          throw Problem.refused(change.path(), " still has this patch's change")
              .at(patch.at())
              .hint("Leave that file out of the patch.");
        }
      }
    }
  }

  void remember(Patch patch, List<FileChange> changes) {
    String key = key(patch);
    StringJoiner entry = new StringJoiner(" ", key + " ", " end");
    for (FileChange change : changes) {
      State before = State.of(change.before());
      State after = State.of(change.after());
      String path = URLEncoder.encode(change.path().toString(), UTF_8);
      entry.add(String.join(",", path, before.id(), before.hashes(), after.id(), after.hashes()));
    }
    List<String> slot = slot(key);
    if (changes.isEmpty() || slot.contains(entry.toString())) {
      return;
    }
    slot.add(0, entry.toString());
    if (repo != null && writes && RepoLock.isPossible(repo)) {
      List<String> kept = slot.subList(0, Math.min(slot.size(), ENTRIES_PER_SLOT));
      try {
        Path file = fileOf(repo, key);
        repo.createFolder(file.resolveSibling(""));
        repo.share(Files.writeString(file, FORMAT + "\n" + String.join("\n", kept) + "\n"));
      } catch (IOException e) {
        context.warn(Problem.io("record the patch", e).getMessage());
      }
    }
  }

  private boolean stands(Step step, List<Patch> later, State now) {
    if (step.standsIn(now)) {
      return true;
    }
    Step last = step;
    for (Patch next : later) {
      String reached = last.after().id();
      last =
          landings(next).stream()
              .flatMap(List::stream)
              .filter(each -> each.path().equals(step.path()) && each.before().id().equals(reached))
              .findFirst()
              .orElse(last);
    }
    return !last.equals(step) && !now.id().equals(step.before().id()) && last.standsIn(now);
  }

  /** An entry that a crash has cut short is passed over. */
  private List<List<Step>> landings(Patch patch) {
    String key = key(patch);
    List<List<Step>> landings = new ArrayList<>();
    for (String entry : slot(key)) {
      if (entry.startsWith(key) && entry.endsWith(" end")) {
        List<Step> steps = new ArrayList<>();
        for (String file : entry.substring(key.length() + 1, entry.length() - 4).split(" ", -1)) {
          String[] fields = file.split(",", -1);
          steps.add(
              new Step(
                  TreePath.of(URLDecoder.decode(fields[0], UTF_8)),
                  new State(fields[1], fields[2]),
                  new State(fields[3], fields[4])));
        }
        landings.add(steps);
      }
    }
    return landings;
  }

  private List<String> slot(String key) {
    return slots.computeIfAbsent(key.substring(0, SLOT_DIGITS), this::read);
  }

  private List<String> read(String key) {
    List<String> lines =
        repo != null && Files.exists(fileOf(repo, key))
            ? Io.get(
                "read the record of landed patches", () -> Files.readAllLines(fileOf(repo, key)))
            : List.of();
    return new ArrayList<>(lines.indexOf(FORMAT) == 0 ? lines.subList(1, lines.size()) : List.of());
  }

  private static Path fileOf(Repo repo, String key) {
    return repo.layout().own().resolve("landed").resolve(key.substring(0, SLOT_DIGITS));
  }

  private static String key(Patch patch) {
    return BlobIds.sha1(Utf8.encode(patch.text()));
  }
}
