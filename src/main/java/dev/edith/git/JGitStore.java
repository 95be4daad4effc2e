package dev.edith.git;

import static dev.edith.git.GitDirFiles.Component.LOOSE_OBJECT;

import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.errors.AmbiguousObjectException;
import org.eclipse.jgit.errors.IncorrectObjectTypeException;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.errors.RevisionSyntaxException;
import org.eclipse.jgit.internal.storage.file.FileRepository;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectInserter;
import org.eclipse.jgit.lib.ObjectLoader;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.lib.Repository;

/**
 * The ordinary store.
 *
 * @param git asked for what a partial clone has yet to fetch
 * @param gitReadsRefs whether it is asked about refs too
 */
record JGitStore(Repository repository, GitDirFiles files, GitCliStore git, boolean gitReadsRefs)
    implements Store {
  @Override
  public Optional<String> resolve(String revision) {
    if (gitReadsRefs) {
      return git.resolve(revision);
    }
    try {
      return Optional.ofNullable(repository.resolve(revision)).map(ObjectId::name);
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

  @Override
  public Optional<String> ref(String name) {
    if (gitReadsRefs) {
      return git.ref(name);
    }
    try {
      Ref ref = repository.exactRef(name);
      ObjectId id = ref == null ? null : ref.getObjectId();
      return id == null ? Optional.empty() : Optional.of(id.name());
    } catch (IOException e) {
      throw Problem.io("read " + name, e);
    }
  }

  @Override
  public Map<String, String> refs(String... prefixes) {
    if (gitReadsRefs) {
      return git.refs(prefixes);
    }
    try {
      Map<String, String> refs = new TreeMap<>();
      for (Ref ref : repository.getRefDatabase().getRefsByPrefix(prefixes)) {
        if (ref.getObjectId() != null) {
          refs.put(ref.getName(), ref.getObjectId().name());
        }
      }
      return refs;
    } catch (IOException e) {
      throw Problem.io("read the refs", e);
    }
  }

  @Override
  public String headRef() {
    if (gitReadsRefs) {
      return git.headRef();
    }
    try {
      Ref head = repository.exactRef("HEAD");
      if (head == null) {
        throw new IOException("it is damaged");
      }
      return head.getLeaf().getName();
    } catch (IOException e) {
      throw Problem.io("read HEAD", e);
    }
  }

  @Override
  public byte[] read(int type, String id) {
    try {
      ObjectLoader object = repository.open(ObjectId.fromString(id), type);
      if (object.getSize() > Limits.FILE_BYTES) {
        throw Limits.tooLarge("the object " + id, Limits.FILE_BYTES);
      }
      return object.getCachedBytes(Limits.FILE_BYTES);
    } catch (MissingObjectException e) {
      return git.read(type, id);
    } catch (IOException e) {
      throw Problem.io("read the object " + id, e);
    }
  }

  @Override
  public String idOf(int type, byte[] content) {
    return new ObjectInserter.Formatter().idFor(type, content).name();
  }

  @Override
  public void write(int type, byte[] content) {
    try (ObjectInserter inserter = repository.newObjectInserter()) {
      ObjectId id = inserter.insert(type, content);
      inserter.flush();
      if (files.affects(LOOSE_OBJECT)) {
        finish(((FileRepository) repository).getObjectDatabase().fileFor(id).toPath());
      }
    } catch (IOException e) {
      throw Problem.io("store an object in the repository", e);
    }
  }

  /** There is no such file if a pack already had the object. */
  private void finish(Path loose) throws IOException {
    if (Files.exists(loose)) {
      Path folder = loose.resolveSibling("");
      files.share(folder);
      files.share(loose);
      for (Path path : List.of(loose, folder, folder.resolveSibling(""))) {
        files.sync(path, LOOSE_OBJECT);
      }
    }
  }
}
