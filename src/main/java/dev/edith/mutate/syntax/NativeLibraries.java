package dev.edith.mutate.syntax;

import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.IOUtils;
import org.treesitter.utils.NativeUtils;

/**
 * Loads tree-sitter's libraries from the jar. Left alone, the binding would try only the temporary
 * folder, which may be mounted noexec, and a failure there would break its classes for good.
 */
final class NativeLibraries {
  /** The binding looks for a library under the folder that this system property names. */
  private static final String FOLDER_PROPERTY = "tree-sitter-lib";

  private static final String GLIBC_LOADER = "ld-linux-aarch64.so.1";
  private static final Set<String> LOADED = new HashSet<>();

  /** Loads a library such as "tree-sitter-java", unless it is loaded. */
  static synchronized void load(String name) {
    if (LOADED.contains(name)) {
      return;
    }
    String resource =
        resource(name, System.getProperty("os.name", ""), System.getProperty("os.arch", ""));
    List<String> failures = new ArrayList<>();
    for (Path folder : folders()) {
      try {
        loadThrough(folder, name, resource);
        LOADED.add(name);
        return;
      } catch (IOException | UnsatisfiedLinkError e) {
        failures.add(folder + ": " + e.getMessage());
      }
    }
    throw new Problem(Problem.Kind.IO, "cannot load the parser " + name + " from any folder")
        .details(failures)
        .hint("Set XDG_CACHE_HOME to a folder that you can write and that is not mounted noexec.");
  }

  static String resource(String name, String os, String arch) {
    String processor = arch.equals("amd64") ? "x86_64" : arch;
    if (Set.of("x86_64", "aarch64").contains(processor)) {
      if (os.equals("Linux")) {
        return "lib/" + processor + "-linux-gnu-" + name + ".so";
      } else if (os.startsWith("Mac")) {
        return "lib/" + processor + "-macos-" + name + ".dylib";
      }
    }
    throw new Problem(Problem.Kind.IO, "cannot generate mutants on " + os + " for " + arch)
        .hint(
            "The parsers are built for Linux and macOS on x86-64 and ARM64. Print a scenario with"
                + " `edith mutate` on one of those; it runs here too.");
  }

  private static boolean isMuslOnArm() {
    return Files.exists(Path.of("/lib/ld-musl-aarch64.so.1"))
        && !Files.exists(Path.of("/lib", GLIBC_LOADER));
  }

  /**
   * On ARM64 a library also needs glibc's loader, for one symbol that musl has in its libc. This
   * renames that dependency, in place.
   */
  static byte[] withoutGlibcLoader(byte[] library) {
    String libc = "libc.so.6";
    return new String(library, StandardCharsets.ISO_8859_1)
        .replace(GLIBC_LOADER, libc + "\0".repeat(GLIBC_LOADER.length() - libc.length()))
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private static List<Path> folders() {
    String cache = Objects.requireNonNullElse(System.getenv("XDG_CACHE_HOME"), "");
    return List.of(
        Path.of(System.getProperty("java.io.tmpdir", "/tmp")),
        cache.startsWith("/")
            ? Path.of(cache)
            : Path.of(System.getProperty("user.home", "/"), ".cache"),
        Path.of("/var/tmp"));
  }

  private static void loadThrough(Path parent, String name, String resource) throws IOException {
    Path folder = Files.createTempDirectory(Files.createDirectories(parent), "edith-parser-");
    String before = System.setProperty(FOLDER_PROPERTY, folder.toString());
    try {
      byte[] library = IOUtils.resourceToByteArray(resource, NativeUtils.class.getClassLoader());
      FileUtils.writeByteArrayToFile(
          folder.resolve(resource).toFile(), isMuslOnArm() ? withoutGlibcLoader(library) : library);
      NativeUtils.loadLib("lib/" + name);
    } finally {
      if (before == null) {
        System.clearProperty(FOLDER_PROPERTY);
      } else {
        System.setProperty(FOLDER_PROPERTY, before);
      }
      // A loaded library stays mapped without its file.
      FileUtils.deleteQuietly(folder.toFile());
    }
  }
}
