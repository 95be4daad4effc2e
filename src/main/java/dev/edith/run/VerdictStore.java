package dev.edith.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.edith.run.plan.RunOptions;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import dev.edith.workspace.ContentDigest;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The verdicts of one project's earlier runs: a file to which each is appended as it falls, so that
 * even {@code kill -9} loses none. It is only a cache, and no failure of it ends a run.
 */
final class VerdictStore {
  /** A later format gets another folder, so that versions of edith do not disturb each other. */
  private static final int FORMAT = 2;

  private static final long FILE_BYTES = 32L * Limits.MIB;
  private static final long FOLDER_BYTES = 128L * Limits.MIB;

  /** A process cannot hold two locks on one file. */
  private static final Object IN_PROCESS = new Object();

  private final Consumer<String> failures;
  private @Nullable Path file;

  /** The verdicts that are in force, oldest first. They are loaded when a mutant needs them. */
  private final Map<String, StoredVerdict> verdicts = new LinkedHashMap<>();

  private boolean loaded;

  /** {@code failures} hears once if the store cannot be used, where the options rely on it. */
  VerdictStore(RunOptions options, Consumer<String> failures) {
    boolean relied = options.cache != null || options.resume || options.survivors;
    this.failures = relied ? failures : unused -> {};
    String xdg = options.environment.getOrDefault("XDG_CACHE_HOME", "");
    String cache =
        xdg.startsWith("/") ? xdg : options.environment.getOrDefault("HOME", "") + "/.cache";
    if (options.cache != null) {
      // A CI cache may be restored beside a checkout at another path.
      file = options.cache.resolve(ContentDigest.STORE).resolve("project");
    } else if (cache.startsWith("/") && !cache.equals("/.cache")) {
      String project = options.folder.toAbsolutePath().normalize().toString();
      file = Path.of(cache, "edith", ContentDigest.STORE, new ContentDigest().add(project).hex());
    }
  }

  /** What an earlier run stored. This run's own verdicts are not found. */
  synchronized @Nullable StoredVerdict find(String key) {
    return verdicts().get(key);
  }

  void put(String key, StoredVerdict verdict) {
    append(verdict.line(key));
  }

  synchronized void remove(String key) {
    verdicts().remove(key);
    append(StoredVerdict.withdrawal(key));
  }

  private synchronized Map<String, StoredVerdict> verdicts() {
    if (!loaded) {
      loaded = true;
      locked(this::load);
      locked(VerdictStore::evict);
    }
    return verdicts;
  }

  private synchronized void append(String line) {
    verdicts();
    // The line ending comes first too, and parts this from whatever a killed run left unfinished.
    locked(path -> Files.writeString(path, "\n" + line + "\n", CREATE, APPEND));
  }

  /**
   * Reads the file, or else the project's store of format 1, which stays as it is. A file that is
   * new, mostly outdated or too large is written with the newest lines that fit.
   */
  private void load(Path path) throws IOException {
    boolean isNew = !Files.exists(path);
    Path source = isNew ? path.resolveSibling("../verdicts-1").resolve(path.getFileName()) : path;
    if (!Files.exists(source)) {
      return;
    }
    List<String> all = Files.readAllLines(source, ISO_8859_1);
    all.removeIf(String::isEmpty);
    all.forEach(line -> StoredVerdict.read(line, isNew ? 1 : FORMAT, verdicts));
    if (isNew || all.size() > 2 * verdicts.size() || Files.size(path) > FILE_BYTES) {
      List<String> kept = new ArrayList<>();
      verdicts.forEach((key, verdict) -> kept.add(verdict.line(key)));
      int from = kept.size();
      for (long left = FILE_BYTES / 2; from > 0 && (left -= kept.get(from - 1).length()) > 0; ) {
        from--;
      }
      Io.replace(path, Utf8.encode(String.join("\n", kept.subList(from, kept.size()))));
    }
  }

  /** Removes the files of the projects that were run longest ago, once all are too large. */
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

  @SuppressWarnings("try")
  private void locked(IOConsumer<Path> access) {
    Path path = file;
    if (path == null) {
      return;
    }
    synchronized (IN_PROCESS) {
      try {
        // A folder that --cache puts in the user's tree stays out of Git's sight, and of checkouts.
        if (!Files.exists(path.resolveSibling(".gitignore"))) {
          Files.createDirectories(path.resolveSibling(""));
          Files.writeString(path.resolveSibling(".gitignore"), "*\n");
        }
        try (FileChannel channel = FileChannel.open(path.resolveSibling("lock"), CREATE, WRITE);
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
