package dev.edith.run.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.edith.run.plan.Judging;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.workspace.ContentDigest;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The verdicts of one project's earlier runs: a file to which each is appended as it falls, so that
 * even {@code kill -9} loses none. It is only a cache, and no failure of it ends a run.
 */
public final class VerdictStore {
  /** A later format gets another folder, so that versions of edith do not disturb each other. */
  private static final String FOLDER = ContentDigest.STORE;

  private static final int FORMAT = 2;
  private static final long FILE_BYTES = 32L * Limits.MIB;
  private static final long FOLDER_BYTES = 128L * Limits.MIB;

  /** A process cannot hold two locks on one file. */
  private static final Object IN_PROCESS = new Object();

  private final Consumer<String> failures;
  private @Nullable Path file;

  /** The lines that are in force, oldest first. Null until a mutant needs them. */
  private @Nullable Map<String, StoreLine> lines;

  private VerdictStore(@Nullable Path file, Consumer<String> failures) {
    this.file = file;
    this.failures = failures;
  }

  /** {@code failures} hears once if the store cannot be used, where the options rely on it. */
  public static VerdictStore of(
      Judging judging, Path folder, Map<String, String> environment, Consumer<String> failures) {
    Path named = judging.cache();
    if (named != null) {
      // A CI cache may be restored beside a checkout at another path.
      return new VerdictStore(named.resolve(FOLDER).resolve("project"), failures);
    }
    String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
    String cache = xdg.startsWith("/") ? xdg : environment.getOrDefault("HOME", "") + "/.cache";
    String project = new ContentDigest().add(folder.toAbsolutePath().normalize().toString()).hex();
    boolean relied = judging.reuse() != Judging.Reuse.NOTHING;
    return new VerdictStore(
        cache.equals("/.cache") || !cache.startsWith("/")
            ? null
            : Path.of(cache, "edith", FOLDER, project),
        relied ? failures : unused -> {});
  }

  /** What an earlier run stored. This run's own verdicts are not found. */
  public synchronized @Nullable StoredVerdict find(String key) {
    StoreLine line = lines().get(key);
    return line == null ? null : line.verdict();
  }

  public void put(String key, StoredVerdict verdict) {
    append(List.of(new StoreLine(key, verdict)));
  }

  public void remove(List<String> keys) {
    append(keys.stream().map(key -> new StoreLine(key, null)).toList());
  }

  private synchronized Map<String, StoreLine> lines() {
    if (lines == null) {
      Map<String, StoreLine> loaded = new LinkedHashMap<>();
      lines = loaded;
      locked(
          path -> {
            if (Files.exists(path)) {
              load(path, loaded);
            } else {
              migrate(path, loaded);
            }
            evict(path);
          });
    }
    return lines;
  }

  private synchronized void append(List<StoreLine> added) {
    lines();
    // The line ending comes first too, and parts this from whatever a killed run left unfinished.
    String text =
        added.stream().map(StoreLine::format).collect(Collectors.joining("\n", "\n", "\n"));
    locked(
        path ->
            Files.writeString(path, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND));
  }

  /** Takes over the project's store of format 1, and leaves that as it is. */
  private static void migrate(Path path, Map<String, StoreLine> loaded) throws IOException {
    Path old = path.resolveSibling("../verdicts-1").resolve(path.getFileName());
    if (Files.exists(old)) {
      read(old, loaded, 1);
      Files.write(path, loaded.values().stream().map(StoreLine::format).toList());
    }
  }

  /** Returns how many lines there were, outdated ones included. */
  private static int read(Path path, Map<String, StoreLine> loaded, int format) throws IOException {
    List<String> all = Files.readAllLines(path, ISO_8859_1);
    all.removeIf(String::isEmpty);
    for (String text : all) {
      StoreLine.parse(text, format)
          .ifPresent(
              line -> {
                loaded.remove(line.key());
                if (line.verdict() != null) {
                  loaded.put(line.key(), line);
                }
              });
    }
    return all.size();
  }

  /** It rewrites a file that is mostly outdated or too large, with the newest lines that fit. */
  private static void load(Path path, Map<String, StoreLine> loaded) throws IOException {
    if (read(path, loaded, FORMAT) > 2 * loaded.size() || Files.size(path) > FILE_BYTES) {
      List<String> kept = loaded.values().stream().map(StoreLine::format).toList();
      int from = kept.size();
      for (long left = FILE_BYTES / 2; from > 0 && (left -= kept.get(from - 1).length()) > 0; ) {
        from--;
      }
      Path aside =
          Files.write(
              path.resolveSibling(path.getFileName() + ".new"), kept.subList(from, kept.size()));
      Files.move(aside, path, ATOMIC_MOVE);
    }
  }

  /**
   * Removes the files of the projects that were run longest ago, once all together are too large.
   */
  private static void evict(Path own) throws IOException {
    List<File> others =
        new ArrayList<>(FileUtils.listFiles(own.resolveSibling(".").toFile(), null, false));
    others.removeIf(
        other -> !other.getName().matches("[0-9a-f]{40}") || own.endsWith(other.getName()));
    others.sort(Comparator.comparingLong(File::lastModified).reversed());
    long left = FOLDER_BYTES - FILE_BYTES;
    for (File other : others) {
      if ((left -= Math.max(other.length(), 1 << 16)) < 0) {
        Files.deleteIfExists(other.toPath());
      }
    }
  }

  /**
   * A folder that --cache puts in the user's tree stays out of Git's sight, and of every checkout.
   */
  private static void makeFolder(Path folder) throws IOException {
    if (!Files.exists(folder.resolve(".gitignore"))) {
      Files.createDirectories(folder);
      Files.writeString(folder.resolve(".gitignore"), "*\n");
    }
  }

  @SuppressWarnings("try")
  private void locked(IOConsumer<Path> access) {
    Path path = file;
    if (path == null) {
      return;
    }
    synchronized (IN_PROCESS) {
      try {
        makeFolder(Objects.requireNonNull(path.getParent()));
        try (FileChannel channel =
                FileChannel.open(
                    path.resolveSibling("lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE);
            FileLock lock = channel.lock()) {
          access.accept(path);
        }
      } catch (IOException e) {
        file = null;
        failures.accept(String.valueOf(Problem.io("use the store of verdicts", e).getMessage()));
      }
    }
  }
}
