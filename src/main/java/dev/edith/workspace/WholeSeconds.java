package dev.edith.workspace;

import dev.edith.process.Execution;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Build tools that compare mtimes in whole seconds, as the make of macOS and of the BSDs does, miss
 * an edit made in the same second as their last output. So a worker dates its outputs back before
 * an edit. Among a scenario's tests, which may look at any date, it waits where make needs that.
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
  private Instant backdatedAfter = Instant.EPOCH;

  public WholeSeconds(WorkingCopy copy) {
    this.copy = copy;
  }

  /** Returns once the second is over in which the last command ended. */
  public void awaitNext() {
    Instant next = copy.lastCommand().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1).plus(TICK);
    // A clock that was set back must not hold up the run.
    while (Instant.now().isBefore(next) && Instant.now().isAfter(next.minusSeconds(2))) {
      LockSupport.parkNanos(Duration.between(Instant.now(), next).toNanos());
    }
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

  /** Moves the outputs of this second to just before it. At worst, a quick build is done again. */
  void backdate(Supplier<List<Path>> outputs) {
    Instant second = Instant.now().minus(TICK).truncatedTo(ChronoUnit.SECONDS);
    if (copy.lastCommand().isAfter(second) && !copy.lastCommand().equals(backdatedAfter)) {
      backdatedAfter = copy.lastCommand();
      Io.run("date the build's outputs", () -> backdate(outputs.get(), second));
    }
  }

  private static void backdate(List<Path> paths, Instant second) throws IOException {
    for (Path path : paths) {
      PosixFileAttributes found = Folders.attributes(path);
      if (found != null && found.isDirectory()) {
        backdate(Folders.inside(path), second);
      } else if (found != null
          && found.isRegularFile()
          && !found.lastModifiedTime().toInstant().isBefore(second)) {
        Files.setLastModifiedTime(path, FileTime.from(second.minusMillis(1)));
      }
    }
  }
}
