package dev.edith.git;

import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/**
 * Reads the objects and refs of a repository: with JGit, or with git where the repository has a
 * format that JGit might misread. Ids are in hexadecimal, and types are {@code Constants.OBJ_*}.
 */
public final class Store {

  private final Repo repo;
  private final GitProcess git;
  private final @Nullable Repository jgit;
  private @Nullable GitSession objects;

  Store(Repo repo) {
    this.repo = repo;
    git = repo.programs(new Cancellation()).with(Map.of("GIT_NO_REPLACE_OBJECTS", "1"));
    String format = repo.unusualFormat();
    if (format != null) {
      repo.requireGit("a repository with " + format);
    }
    jgit = format == null ? repo.jgit() : null;
  }

  /** The object that a revision names. */
  public Optional<String> resolve(String revision) {
    if (jgit == null) {
      return answer("rev-parse", "-q", "--verify", "--end-of-options", revision);
    }
    try {
      return Optional.ofNullable(jgit.resolve(revision)).map(ObjectId::name);
    } catch (AmbiguousObjectException e) {
      throw new Problem(Problem.Kind.MISSING_INPUT, "several objects start with that id")
          .details(e.getCandidates().stream().map(ObjectId::name).toList())
          .hint("Give more of its digits.");
    } catch (RevisionSyntaxException
        | IndexOutOfBoundsException
        | MissingObjectException
        | IncorrectObjectTypeException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw Problem.io("look up " + revision, e);
    }
  }

  /** The value of the ref of exactly this name, through any symbolic refs. */
  public Optional<String> ref(String name) {
    if (jgit == null) {
      return name.startsWith("refs/") ? answer("show-ref", "--verify", "-s", name) : resolve(name);
    }
    return exact(jgit, name).map(Ref::getObjectId).map(ObjectId::name);
  }

  /** The branch that HEAD is on, born or not, or {@code HEAD} itself if it is detached. */
  public String headRef() {
    return jgit == null
        ? answer("symbolic-ref", "-q", "HEAD").orElse("HEAD")
        : exact(jgit, "HEAD").map(head -> head.getLeaf().getName()).orElse("HEAD");
  }

  public byte[] read(int type, String id) {
    try {
      try {
        if (jgit != null) {
          ObjectLoader object = jgit.open(ObjectId.fromString(id), type);
          return object.getCachedBytes(checked(id, object.getSize()));
        }
      } catch (MissingObjectException e) {
        repo.requireGit("fetching the absent " + Constants.typeString(type) + " " + id);
      }
      return readByGit(Constants.typeString(type), id);
    } catch (IOException e) {
      throw Problem.io("read the object " + id, e);
    }
  }

  private synchronized byte[] readByGit(String type, String id) throws IOException {
    if (objects == null || !objects.isAlive()) {
      objects = repo.start(git, "cat-file --batch-command");
    }
    String[] header = objects.ask("info " + id + "\n", '\n').split(" ", -1);
    if (!header[1].equals(type)) {
      throw new Problem(Problem.Kind.BLOCKED, "the repository lacks the " + type + " " + id);
    }
    int size = checked(id, Long.parseLong(header[2]));
    objects.ask("contents " + id + "\n", '\n');
    byte[] content = objects.read(size);
    objects.ask("", '\n');
    return content;
  }

  private static int checked(String id, long size) {
    if (size > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the object " + id, Limits.FILE_BYTES);
    }
    return (int) size;
  }

  private static Optional<Ref> exact(Repository jgit, String name) {
    return Io.get("read " + name, () -> Optional.ofNullable(jgit.exactRef(name)));
  }

  private Optional<String> answer(String... query) {
    Subprocess.Exit exit = git.run("", query);
    return exit.code() == 0 ? Optional.of(exit.text()) : Optional.empty();
  }
}
