package dev.edith.apply;

import dev.edith.change.TreePath;
import dev.edith.git.Repo;
import dev.edith.patch.Destination;
import dev.edith.text.Io;
import dev.edith.text.Problem;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers what patches ask about their repository, which it opens only for that. */
public final class RepoDestination implements Destination {
  /** Outside a repository, the folder may be a whole home directory. */
  private static final int MOST_FILES_LISTED = 20_000;

  private final Request request;
  private final Path folder;
  private final Map<String, byte[]> remembered;
  private final Map<Path, Optional<Repo>> opened = new HashMap<>();

  public RepoDestination(Request request) {
    this(request, null, new HashMap<>());
  }

  private RepoDestination(Request request, @Nullable String name, Map<String, byte[]> remembered) {
    this.request = request;
    this.folder = folderOf(request, name);
    this.remembered = remembered;
  }

  @Override
  public Destination named(String repo) {
    return request.repositories() == null ? this : new RepoDestination(request, repo, remembered);
  }

  @Override
  public String relative(String absolute) {
    try {
      Path root = Io.real(ask(Repo::root).orElse(folder));
      Path path = Path.of(absolute);
      // The way to the top may lead through links. Those below it are for the draft to follow.
      for (int depth = 1; depth < path.getNameCount(); depth++) {
        Path start = path.getRoot().resolve(path.subpath(0, depth));
        if (Files.isDirectory(start) && start.toRealPath().equals(root)) {
          return path.subpath(depth, path.getNameCount()).toString();
        }
      }
      return absolute;
    } catch (IOException | InvalidPathException elsewhere) {
      return absolute;
    }
  }

  @Override
  public String currentFolder() {
    return Files.exists(folder.resolve(".git")) ? "" : ask(this::pathFromTop).orElse("");
  }

  @Override
  public List<String> files() {
    return ask(repo -> repo.tree(repo.head().orElse("")).paths()).orElseGet(this::filesOnDisk);
  }

  @Override
  public byte @Nullable [] blob(String id) {
    if (!id.matches("[0-9a-f]{4,64}")) {
      return null;
    }
    for (Map.Entry<String, byte[]> known : remembered.entrySet()) {
      if (known.getKey().startsWith(id) || id.startsWith(known.getKey())) {
        return known.getValue();
      }
    }
    return ask(repo -> repo.lookUp(id + "^{blob}").map(it -> repo.read("blob", it)).orElse(null))
        .orElse(null);
  }

  @Override
  public void remember(String id, byte[] blob) {
    remembered.put(id, blob);
  }

  @Override
  public Map<String, String> environment() {
    return request.environment();
  }

  @Override
  public boolean isOn(String key) {
    return ask(repo -> repo.isOn(key)).orElse(false);
  }

  /** A name that selects no folder is refused later, with its place in the patch. */
  private static Path folderOf(Request request, @Nullable String name) {
    try {
      return request.folderFor(name);
    } catch (Problem unknown) {
      return request.folder();
    }
  }

  private <T> Optional<T> ask(Function<Repo, T> question) {
    try (Repo repo =
        opened.computeIfAbsent(folder, it -> Repo.meantBy(it, environment())).orElse(null)) {
      return Optional.ofNullable(repo).map(question);
    }
  }

  private String pathFromTop(Repo repo) {
    Path here = Io.real(folder);
    String path = here.startsWith(repo.root()) ? repo.root().relativize(here).toString() : "";
    return Stream.of(path.split("/", -1)).anyMatch(TreePath::isGitName) ? "" : path;
  }

  private List<String> filesOnDisk() {
    try (Stream<Path> paths = Files.walk(folder)) {
      return paths
          .limit(MOST_FILES_LISTED)
          .filter(Files::isRegularFile)
          .map(path -> folder.relativize(path).toString())
          .toList();
    } catch (IOException | UncheckedIOException unreadable) {
      // The list only serves a suggestion.
      return List.of();
    }
  }
}
