package dev.edith.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_READ;

import dev.edith.text.Io;
import dev.edith.text.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The HOME of confined runs. It shows all that the real one holds, and takes what they write.
 *
 * <p>The folders in which programs put their files are made anew. In those, a small entry is a
 * copy, so that a suite can change what it left in the real home on earlier days. Any other is a
 * link, through which the sandbox lets a run read, and write only to a cache or a place that the
 * user opened.
 */
final class ScratchHome {
  private static final List<String> FOLDERS =
      List.of("", ".config", ".local/share", ".local/state", "Library/Application Support");

  private static final int MOST_FILES = 32;
  private static final String STAMP = "unix:mode,size,ino,lastModifiedTime";

  /** Any change gives a folder another mtime than this, however coarse the clock is. */
  private static final FileTime UNTOUCHED = FileTime.fromMillis(1_000_000_000_000L);

  private final Path root;
  private final List<Path> opened;

  /** The folders that are made anew, outermost first, each with the one that it stands for. */
  private final Map<Path, Path> folders = new TreeMap<>();

  /** What each link or copy in those folders stands for. */
  private final Map<Path, Path> entries = new HashMap<>();

  /** How the folders and the copies looked when they were filled. */
  private Map<Path, Object> stamps = Map.of();

  private final Map<Path, Path> caches = new HashMap<>();
  private final Map<String, String> variables = new HashMap<>();

  /** The {@code opened} places are not copied, as writes to them are meant to last. */
  ScratchHome(Path root, Path real, Map<String, String> environment, List<Path> opened)
      throws IOException {
    this.root = root;
    this.opened = opened;
    folders.put(root, real);
    variables.put("HOME", root.toString());
    ToolCaches.MOVED_FOLDERS.forEach(
        (name, usual) -> {
          String moved = environment.getOrDefault(name, "");
          if (moved.startsWith("/")) {
            addFolder(root.resolve(usual));
            folders.put(root.resolve(usual), Path.of(moved));
            variables.put(name, root.resolve(usual).toString());
          }
        });
    FOLDERS.forEach(name -> addFolder(root.resolve(name)));
    for (Path cache : ToolCaches.belowHome().map(root::resolve).toList()) {
      Path folder = addFolder(Objects.requireNonNull(cache.getParent()));
      caches.put(cache, folder.resolve(cache.getFileName()));
    }
    folders.forEach(
        (folder, source) ->
            Folders.inside(Io.real(source)).stream()
                .map(Path::getFileName)
                .forEach(name -> entries.put(folder.resolve(name), source.resolve(name))));
    entries.keySet().removeAll(folders.keySet());
    fill();
  }

  /** What leads a run here. */
  Map<String, String> variables() {
    return variables;
  }

  /** The real caches that its links lead to. */
  List<Path> caches() {
    return List.copyOf(caches.values());
  }

  /** Undoes what runs have done here. A cache that the real home lacks is kept. */
  void reset() throws IOException {
    if (!stamps.equals(stampsOf(stamps.keySet()))) {
      fill();
    }
  }

  /** Returns the real folder that it stands for. */
  private Path addFolder(Path folder) {
    if (!folders.containsKey(folder)) {
      Path parent = addFolder(Objects.requireNonNull(folder.getParent()));
      folders.put(folder, parent.resolve(folder.getFileName()));
    }
    return Objects.requireNonNull(folders.get(folder));
  }

  /** Links that are right stay, as a warm runner may be using them. */
  private void fill() throws IOException {
    for (Path folder : folders.keySet()) {
      Folders.ensure(root, folder);
      for (Path child : Folders.children(folder)) {
        boolean isOwn = folders.containsKey(child) || caches.containsKey(child);
        boolean isRight =
            Files.isSymbolicLink(child) && Files.readSymbolicLink(child).equals(entries.get(child));
        if (entries.containsKey(child) ? !isRight : !isOwn) {
          Folders.remove(child);
        }
      }
    }
    List<Path> made = new ArrayList<>(folders.keySet());
    for (Map.Entry<Path, Path> entry : entries.entrySet()) {
      if (!Files.isSymbolicLink(entry.getKey())) {
        place(entry.getKey(), entry.getValue(), made);
      }
    }
    for (Path file : made) {
      if (Files.isDirectory(file)) {
        Files.setLastModifiedTime(file, UNTOUCHED);
      }
    }
    stamps = stampsOf(made);
  }

  private void place(Path entry, Path real, List<Path> made) throws IOException {
    boolean lasts =
        caches.containsKey(entry)
            || opened.stream().anyMatch(path -> path.startsWith(real) || real.startsWith(path));
    List<Path> files = lasts ? List.of() : filesIfSmall(real);
    if (files.isEmpty()) {
      Files.createSymbolicLink(entry, real);
    }
    for (Path file : files) {
      made.add(Files.copy(file, entry.resolve(real.relativize(file)), COPY_ATTRIBUTES));
    }
  }

  /** None if it is large or holds anything private, so that no key is ever copied. */
  private static List<Path> filesIfSmall(Path real) {
    List<Path> files = new ArrayList<>();
    long bytes = 0;
    try (Stream<Path> walk = Files.walk(real)) {
      for (Path file : (Iterable<Path>) walk::iterator) {
        PosixFileAttributes found =
            Files.readAttributes(file, PosixFileAttributes.class, NOFOLLOW_LINKS);
        bytes += found.size();
        files.add(file);
        if (files.size() > MOST_FILES
            || bytes > Limits.MIB
            || !(found.isRegularFile() || (found.isDirectory() && Files.isWritable(file)))
            || !found.permissions().contains(OTHERS_READ)) {
          return List.of();
        }
      }
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
    return files;
  }

  private static Map<Path, Object> stampsOf(Collection<Path> files) {
    return files.stream()
        .collect(Collectors.toMap(file -> file, file -> Folders.stamp(file, STAMP)));
  }
}
