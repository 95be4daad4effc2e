package dev.edith.workspace;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Recognises what build tools keep, among the files that a command which builds and tests leaves.
 */
final class KnownCaches {
  private static final Set<String> PRIVATE =
      Set.of(".gradle", ".kotlin", "CMakeFiles", "maven-status", ".build", ".zig-cache");

  /** By the name of the folder that holds it, and its own. */
  private static final Pattern OUTPUT =
      Pattern.compile(
          "target/((test-)?classes|generated-(test-)?sources|scala-[\\d.]+|streams|\\.rustc_info\\.json|CACHEDIR\\.TAG)"
              + "|build/(classes|generated|resources|kotlin)|obj/(Debug|Release)"
              + "|.*/(CMakeCache\\.txt|\\.ninja_(deps|log)|.*\\.(o|lo|a|gch|pch|class))");

  private KnownCaches() {}

  /** Whether it is a tool's own folder, in which no test writes, and which is kept unseen. */
  static boolean isPrivate(Path path) {
    String name = String.valueOf(path.getFileName());
    // Tests may write into Cargo's target and into pytest's cache, although both are tagged.
    return PRIVATE.contains(name)
        || Files.exists(path.resolve(".fingerprint"))
        || (Files.exists(path.resolve("CACHEDIR.TAG"))
            && !Files.exists(path.resolve(".rustc_info.json"))
            && !name.equals(".pytest_cache"));
  }

  /** Whether it is compiled code, or a folder of that. */
  static boolean isOutput(Path path) {
    int names = path.getNameCount();
    // A list of dependencies lies beside its object file.
    boolean isDepfile =
        Files.isRegularFile(path)
            && path.toString().endsWith(".d")
            && Files.exists(Path.of(path.toString().replaceFirst("(\\.o)?\\.d$", ".o")));
    return isDepfile
        || (names >= 2 && OUTPUT.matcher(path.subpath(names - 2, names).toString()).matches());
  }
}
