package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.change.TreePath;
import dev.edith.process.Execution;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;

/**
 * Build tools that compare mtimes in whole seconds, as the make of macOS and of the BSDs does, miss
 * an edit made in the same second as their last output. Waiting for the next second is the only
 * sure cure, so these checks find out where it is needed.
 */
public final class WholeSeconds {
  /** The kernel's mtimes lag behind the clock by up to a tick. */
  private static final Duration TICK = Duration.ofMillis(15);

  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Pattern MAKE =
      Pattern.compile("(?<![\\w./-])(?:gnu|[bgp])?make(?![\\w./-])");

  /** It is dated with POSIX's touch, and succeeds if make sees a source half a second newer. */
  private static final String MAKE_CHECK =
      """
      dir=$(mktemp -d "$TMPDIR/make.XXXXXX") && cd "$dir" && trap 'rm -rf "$dir"' EXIT &&
      unset MAKEFLAGS MAKEOBJDIR MAKEOBJDIRPREFIX && printf 'out: in\\n\\t: >seen\\n' >Makefile &&
      touch -d 2020-01-01T00:00:00.1 out && touch -d 2020-01-01T00:00:00.6 in && %s && test -e seen
      """;

  private final WorkingCopy copy;
  private final Map<String, Boolean> coarseMakes = new HashMap<>();

  public WholeSeconds(WorkingCopy copy) {
    this.copy = copy;
  }

  /**
   * Returns once the second is over in which the last command ended, and says how long that took.
   */
  public Duration awaitNext() {
    Instant start = Instant.now();
    Instant next = copy.lastCommand().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1).plus(TICK);
    // A clock that was set back must not hold up the run.
    while (Instant.now().isBefore(next) && Instant.now().isAfter(next.minusSeconds(2))) {
      LockSupport.parkNanos(Duration.between(Instant.now(), next).toNanos());
    }
    return Duration.between(start, Instant.now());
  }

  /** Whether the shell text calls a make that compares whole seconds. It asks each make once. */
  public boolean callsCoarseMake(String commands, Map<String, String> variables) {
    return MAKE.matcher(commands)
        .results()
        .anyMatch(call -> coarseMakes.computeIfAbsent(call.group(), make -> ask(make, variables)));
  }

  private boolean ask(String make, Map<String, String> variables) {
    try (Execution check = copy.run(MAKE_CHECK.formatted(make), variables, "", PATIENCE)) {
      return !check.succeeded() && !check.brokeDown();
    }
  }

  /**
   * Finds out by experiment whether any tool of a build is coarse: it must redo as much for sources
   * that are a millisecond newer than its outputs as for ones that are a second newer.
   *
   * @param build runs on the unchanged code, and says whether it passed
   */
  public boolean isCoarse(Replica replica, Collection<TreePath> sources, BooleanSupplier build) {
    try {
      List<Path> outputs = rewritten(replica, sources, Instant.now().plusSeconds(1), build);
      Instant time = Instant.now().truncatedTo(ChronoUnit.SECONDS).plusMillis(1);
      for (Path output : outputs) {
        time = time.plusNanos(1000);
        Files.setLastModifiedTime(output, FileTime.from(time));
      }
      if (outputs.isEmpty()) {
        replica.redate(sources, Instant.now());
        return false;
      }
      // A count would not do: the new dates may make a coarse tool rebuild other files.
      return !Set.copyOf(rewritten(replica, sources, time.plusMillis(1), build))
          .containsAll(outputs);
    } catch (IOException e) {
      // The build failed or its outputs cannot be dated, and waiting is always right.
      replica.redate(sources, Instant.now());
      return true;
    }
  }

  /** The cached files that a build writes once the sources have this mtime, oldest first. */
  private static List<Path> rewritten(
      Replica replica, Collection<TreePath> sources, Instant mtime, BooleanSupplier build)
      throws IOException {
    Map<Path, FileTime> before = new HashMap<>();
    addMtimes(replica.caches(), before);
    replica.redate(sources, mtime);
    if (!build.getAsBoolean()) {
      throw new IOException("the build failed");
    }
    Map<Path, FileTime> after = new HashMap<>();
    addMtimes(replica.caches(), after);
    after.entrySet().removeAll(before.entrySet());
    return after.keySet().stream().sorted(Comparator.comparing(after::get)).toList();
  }

  private static void addMtimes(List<Path> paths, Map<Path, FileTime> all) throws IOException {
    for (Path path : paths) {
      if (Files.isRegularFile(path, NOFOLLOW_LINKS)) {
        all.put(path, Files.getLastModifiedTime(path));
      } else if (!path.endsWith(PythonBytecode.FOLDER)) {
        addMtimes(Folders.inside(path), all);
      }
    }
  }
}
