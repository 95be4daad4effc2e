package dev.edith.git;

import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** Reads objects and refs. Ids are in hexadecimal, and types are {@code Constants.OBJ_*}. */
public final class Store {
  private final Repo repo;
  private final GitProcess git;
  private @Nullable GitSession objects;

  Store(Repo repo) {
    this.repo = repo;
    // An absent object is fetched, by programs that the configuration names.
    boolean fetches = !repo.config().keys("remote.", ".promisor").isEmpty();
    git = repo.reader(fetches).setting("core.useReplaceRefs", "false");
  }

  /** The object that a revision names. */
  public Optional<String> resolve(String revision) {
    Subprocess.Exit exit = git.run("", "rev-parse", "--verify", "--end-of-options", revision);
    if (exit.code() != 0 && exit.errorLines().stream().anyMatch(line -> line.startsWith("hint:"))) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "several objects start with that id")
          .details(exit.errorLines())
          .hint("Give more of its digits.");
    }
    return answer(exit);
  }

  /** The value of the ref of exactly this name, through any symbolic refs. */
  public Optional<String> ref(String name) {
    return name.startsWith("refs/")
        ? answer(git.run("", "show-ref", "--verify", "-s", name))
        : resolve(name);
  }

  /** The branch that HEAD is on, born or not, or {@code HEAD} itself if it is detached. */
  public String headRef() {
    return answer(git.run("", "symbolic-ref", "-q", "HEAD")).orElse("HEAD");
  }

  /** The commit from which two others went their own ways. */
  public Optional<String> mergeBase(String one, String other) {
    return answer(git.run("", "merge-base", one, other));
  }

  public synchronized byte[] read(int type, String id) {
    if (objects == null || !objects.isAlive()) {
      objects = repo.start(git, "cat-file --batch-command");
    }
    GitSession session = objects;
    String[] header = session.ask("info " + id + "\n", '\n').split(" ", -1);
    if (!header[1].equals(Constants.typeString(type))) {
      throw new Problem(
          Problem.Kind.BLOCKED,
          "the repository lacks the " + Constants.typeString(type) + " " + id);
    } else if (Long.parseLong(header[2]) > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the object " + id, Limits.FILE_BYTES);
    }
    session.ask("contents " + id + "\n", '\n');
    byte[] content = Io.get("read " + id, () -> session.read(Integer.parseInt(header[2])));
    session.ask("", '\n');
    return content;
  }

  private static Optional<String> answer(Subprocess.Exit exit) {
    return exit.code() == 0 ? Optional.of(exit.text()) : Optional.empty();
  }
}
