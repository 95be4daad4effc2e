package dev.edith.sandbox;

import dev.edith.text.Io;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a confined run may change. All paths are real, and the innermost that holds a file decides.
 *
 * @param guarded the user's folders, which stay closed even inside a writable one
 */
public record Access(List<Path> writable, List<Path> guarded) {
  /** The devices that hold no files. */
  private static final Pattern DEVICES =
      Pattern.compile("null|zero|full|u?random|tty|ptmx|pts|shm|mqueue|kvm|dri|kfd|dxg|nvidia.*");

  private static final Pattern REFUSAL =
      Pattern.compile(
          "(?i)permission ?denied|not permitted|read-only file system|cross-device link"
              + "|AccessDenied|\\bE(ACCES|PERM|ROFS|XDEV)\\b");

  /** A quoted name, a bare path that ends where a message goes on, or a word before a colon. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?<=['\"‘`])[^'\"‘’`]++(?=['\"’`])"
              + "|(?<![^ (])[^ :'\"‘`(/]*+/[^:'\"’`]*?(?=:| \\(| -> |$)"
              + "|(?<= )[^ :'\"’`]++(?=:)");

  /** Opens temporary folders and devices besides the copy's {@code own} places and caches. */
  public static Access of(List<Path> own, List<Path> users, Map<String, String> environment) {
    List<Path> guarded = users.stream().map(Io::real).toList();
    List<Path> writable = new ArrayList<>(own);
    writable.addAll(List.of(Path.of("/tmp"), Path.of("/var/tmp")));
    Path named = Io.real(Path.of(environment.getOrDefault("TMPDIR", "")));
    if (named.startsWith("/private/var/folders") && named.endsWith("T")) {
      // macOS keeps the caches of its compilers beside it.
      writable.addAll(List.of(named, named.resolveSibling("C")));
    } else if (environment.getOrDefault("TMPDIR", "").startsWith("/")
        && guarded.stream().noneMatch(folder -> folder.startsWith(named))) {
      writable.add(named);
    }
    String[] devices = new File("/dev").list((folder, name) -> DEVICES.matcher(name).matches());
    Stream.of(devices == null ? new String[0] : devices)
        .forEach(name -> writable.add(Path.of("/dev", name)));
    return new Access(writable.stream().map(Io::real).distinct().toList(), guarded);
  }

  /**
   * The file that a run's output says it was refused, if the sandbox is what refused it. No system
   * reports its refusals to a user without privilege.
   *
   * @param folder the one that relative names start from
   */
  public Optional<Path> denied(String output, Path folder) {
    return output
        .lines()
        .filter(line -> line.length() < 2_000 && REFUSAL.matcher(line).find())
        .flatMap(line -> NAME.matcher(line).results())
        // A line may start with the name of the program that complains.
        .sorted(Comparator.comparing((MatchResult name) -> name.start() == 0))
        .flatMap(name -> resolve(folder, name.group()).stream())
        .filter(path -> !allows(path) && isUsersToChange(path))
        .findFirst();
  }

  boolean allows(Path path) {
    return depth(writable, path) >= Math.max(0, depth(guarded, path));
  }

  /** Whether a folder must be closed inside an open one, which Landlock cannot do. */
  boolean hasHoles() {
    return guarded.stream().anyMatch(folder -> !allows(folder) && depth(writable, folder) >= 0);
  }

  List<Path> outermostFirst() {
    return Stream.concat(writable.stream(), guarded.stream())
        .distinct()
        .sorted(Comparator.comparing(Path::getNameCount))
        .toList();
  }

  private static int depth(List<Path> folders, Path path) {
    return folders.stream().filter(path::startsWith).mapToInt(Path::getNameCount).max().orElse(-1);
  }

  private static boolean isUsersToChange(Path path) {
    Path parent = path.getParent();
    return Files.exists(path) ? Files.isWritable(path) : parent != null && isUsersToChange(parent);
  }

  private static Optional<Path> resolve(Path folder, String name) {
    try {
      return Optional.of(Io.real(folder.resolve(name)));
    } catch (InvalidPathException e) {
      return Optional.empty();
    }
  }
}
