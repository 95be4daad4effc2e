package dev.edith.apply;

import static dev.edith.testing.Folder.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Modes;
import dev.edith.process.Environments;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Repositories, patches and checks that the tests of {@code apply} share. */
final class Repos {
  /** Turns the line "one" of a.txt into "two". */
  static final String PATCH = replace("a.txt", "one", "two");

  private Repos() {}

  static Folder simple(Path temporary) {
    return Folder.in(temporary)
        .init()
        .write("a.txt", "one\n")
        .write("b.txt", "bee\n")
        .write("sub/c.txt", "sea\n")
        .write(".gitignore", "*.log\n")
        .commit("Start");
  }

  static String replace(String file, String from, String to) {
    return "LP1\nF " + file + "\nR\n" + from + "\n.\n" + to + "\n.\nEND\n";
  }

  static String create(String file, String line) {
    return "LP1\nF " + file + "\nB\n" + line + "\n.\nEND\n";
  }

  static String block(String instruction, String path, String body) {
    return "=== " + instruction + ": \"" + path + "\" ===\n" + body + "=== end ===\n";
  }

  static String xgit(String... blocks) {
    return String.join("", blocks) + "=== PATCH EOF ===\n";
  }

  /** Applies a patch from standard input. */
  static Outcome apply(Folder repo, String patch, String... options) {
    String[] args = new String[options.length + 2];
    args[0] = "apply";
    args[1] = "-";
    System.arraycopy(options, 0, args, 2, options.length);
    return repo.edithWithInput(patch, args);
  }

  /** Likewise, with a PATH that has the usual tools but no git. */
  static Outcome applyWithoutGit(Folder repo, String patch, String... options) {

    Path tools = Path.of(repo.environment.get("TMPDIR"), "tools");
    if (!Files.exists(tools)) {
      unchecked(() -> Files.createDirectory(tools));
      for (String name : List.of("sh", "cat", "grep", "setsid", "mkfifo")) {
        Environments.find(name, System.getenv())
            .ifPresent(
                tool -> unchecked(() -> Files.createSymbolicLink(tools.resolve(name), tool)));
      }
    }
    String path = repo.environment.put("PATH", tools.toString());
    try {
      return apply(repo, patch, options);
    } finally {
      repo.environment.put("PATH", path);
    }
  }

  static void hook(Folder repo, String name, String script) {
    repo.executable(".git/hooks/" + name, "#!/bin/sh\n" + script + "\n");
  }

  /** Work that is staged, unstaged, untracked and ignored, none of it in a.txt. */
  static Folder withOtherWork(Folder repo) {
    repo.write("b.txt", "staged\n").write("added.txt", "added\n").git("add", "b.txt", "added.txt");
    return repo.write("b.txt", "staged, then edited\n")
        .write("sub/c.txt", "unstaged\n")
        .write("untracked.txt", "untracked\n")
        .write("debug.log", "ignored\n");
  }

  /** All that a user can see: files with modes, the index with its marks, refs, and stray locks. */
  static Map<String, String> state(Folder repo) {
    var state = new TreeMap<>(repo.snapshot());
    state
        .keySet()
        .removeIf(name -> name.matches("\\.git(/.*)?") && !name.matches(".*(\\.lock|/journal)"));
    String script = "git ls-files -s -v; git show-ref --head; git reflog --format=%H; true";
    state.put("<git>", repo.run("sh", "-c", script).out());
    return state;
  }

  /** git finds nothing wrong, and trusts the index for these files without a refresh. */
  static void assertContent(Folder repo, String... files) {
    for (String file : files) {
      assertThat(repo.git("diff-files", "--name-only", "--", file)).as("stale stat data").isEmpty();
    }
    assertThat(repo.run("git", "fsck", "--strict", "--no-dangling").expect(0).all())
        .doesNotContain("error", "warning");
  }

  static int commits(Folder repo) {
    return Integer.parseInt(repo.git("rev-list", "--count", "HEAD"));
  }

  static String last(Folder repo, String format) {
    return repo.git("log", "-1", "--format=" + format);
  }

  static String mode(Folder repo, String file) {
    var permissions = unchecked(() -> Files.getPosixFilePermissions(repo.path.resolve(file)));
    return Integer.toOctalString(Modes.of(permissions));
  }

  static void fixDates(Folder repo) {
    repo.environment.put("GIT_AUTHOR_DATE", "1700000000 +0100");
    repo.environment.put("GIT_COMMITTER_DATE", "2023-11-15T10:00:00-03:30");
  }

  /** Whether the installed git is new enough to read and write a reftable. */
  static boolean hasReftable(Folder repo) {
    return repo.run("git", "init", "-h").all().contains("ref-format");
  }
}
