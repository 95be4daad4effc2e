package dev.edith.git;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.TreePath;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * Asks git how it stores and checks out the files of a tree that need not be on the disk. git works
 * in a shadow: a temporary work tree, index and object folder, into which the tree's attribute and
 * ignore files are copied. So a patch is judged by the rules that it brings, before it is written.
 */
public final class Conversion {
  /** The attributes by which a file differs from its blob in more than line ends. */
  private static final List<String> CONTENT = List.of("filter", "ident", "working-tree-encoding");

  private static final String QUERY =
      "check-attr -z --stdin text crlf eol " + String.join(" ", CONTENT);
  private static final int ATTRIBUTES = 6;

  /** Filters run at the real top, where their own files are. */
  private static final String AT_TOP =
      "cd \"$EDITH_TOP\"; GIT_WORK_TREE=$PWD; unset GIT_INDEX_FILE GIT_OBJECT_DIRECTORY; ";

  private final Repo repo;
  private final GitConfig config;
  private final ObjectGraph graph;
  private final Function<TreePath, @Nullable Entry> rules;
  private final TemporaryFolder shadow;
  private final GitProcess git;
  private final GitSession attributes;
  private @Nullable GitSession ignores;
  private final Map<TreePath, Map<String, String>> answers = new HashMap<>();
  private final Set<TreePath> copied = new HashSet<>();

  /** {@code rules} reads the tree's attribute and ignore files. */
  public Conversion(
      Repo repo,
      ObjectGraph graph,
      Function<TreePath, @Nullable Entry> rules,
      Cancellation cancellation) {
    this.repo = repo;
    this.config = repo.config();
    this.graph = graph;
    this.rules = rules;
    shadow = TemporaryFolder.create(repo.environment());
    shadow.write("objects/info/alternates", Utf8.encode(repo.layout().objects() + "\n"));
    shadow.write("work/.gitattributes", new byte[0]);
    GitProcess inShadow =
        new GitProcess(shadow.path().resolve("work"), repo.environment(), cancellation)
            .at(repo.layout().gitDir())
            .with(Map.of("GIT_OBJECT_DIRECTORY", shadow.path() + "/objects"))
            .with(Map.of("EDITH_TOP", repo.root().toString()))
            .onIndex(shadow.path().resolve("index"));
    for (String key : List.of("core.attributesfile", "core.excludesfile")) {
      // A relative path starts at the real top.
      Path file = config.path(key).orElse(null);
      inShadow = file == null ? inShadow : inShadow.setting(key, file.toString());
    }
    git = inShadow;
    // check-attr reads the top's rules at its first request, not as it starts.
    attributes = repo.start(git, QUERY);
    repo.onEnd(shadow::close);
  }

  /** The conversion under the rules that these changes leave. */
  public Conversion after(List<FileChange> changes) {
    Map<TreePath, FileChange> changed = new HashMap<>();
    for (FileChange change : changes) {
      if (List.of(".gitattributes", ".gitignore").contains(change.path().name())) {
        changed.put(change.path(), change);
      }
    }
    Function<TreePath, @Nullable Entry> next =
        path -> changed.containsKey(path) ? changed.get(path).after() : rules.apply(path);
    return changed.isEmpty() ? this : new Conversion(repo, graph, next, git.cancellation());
  }

  public boolean isFiltered(TreePath path) {
    return of(path).containsKey("filter");
  }

  /** Whether the path has neither a filter, nor an encoding, nor {@code ident}. */
  public boolean differsOnlyInLineEnds(TreePath path) {
    return CONTENT.stream().noneMatch(of(path)::containsKey);
  }

  /** Whether a file at the path may differ from its blob. */
  public boolean isActive(TreePath path) {
    return !of(path).isEmpty() || repo.isOn("core.autocrlf");
  }

  /** Whether {@code git add} would leave out a new file at the path. */
  public boolean isIgnored(TreePath path) {
    copyRules(path, ".gitignore");
    ignores = ignores == null ? repo.start(git, "check-ignore -vnz --no-index --stdin") : ignores;
    // The answer is the file, the line and the pattern that decide, and then the path.
    String pattern = ignores.askFields("./" + path, 4).get(2);
    return !pattern.isEmpty() && !pattern.startsWith("!");
  }

  /** Whether {@code git add} would store the entry, or the lack of one, as {@code stored}. */
  public boolean matches(TreePath path, @Nullable Entry entry, TreeEntry stored) {
    if (entry == null || entry.gitMode() != stored.mode()) {
      return entry == null && !stored.exists();
    }
    GitProcess lenient = git.setting("core.safecrlf", "false");
    return stored.names(entry.bytes()) || stored.names(clean(lenient, path, entry, stored));
  }

  /** The blob for an entry, at a path where Git has so far stored {@code old}. */
  public byte[] toGit(TreePath path, Entry entry, TreeEntry old) {
    return clean(git, path, entry, old);
  }

  /** What a checkout would write for a blob. */
  public synchronized Entry toWorkTree(TreePath path, Entry blob) {
    if (!(blob instanceof Entry.File file) || !changesOnCheckout(path)) {
      return blob;
    }
    String id = store(blob.bytes());
    byte[] bytes = convert(git, path, "smudge", "cat-file", "--filters", "--path=" + path, id);
    return new Entry.File(bytes, file.mode());
  }

  private boolean changesOnCheckout(TreePath path) {
    boolean crlf =
        (repo.isOn("core.autocrlf") && !config.get("core.autocrlf", "").equals("input"))
            || config.get("core.eol", "").equalsIgnoreCase("crlf")
            || "crlf".equals(of(path).get("eol"));
    return !differsOnlyInLineEnds(path) || (crlf && isActive(path));
  }

  private byte[] clean(GitProcess with, TreePath path, Entry entry, TreeEntry old) {
    if (!(entry instanceof Entry.File) || !isActive(path)) {
      return entry.bytes();
    }
    boolean hasCr = Utf8.decode(entry.bytes()).indexOf('\r') >= 0;
    if (!hasCr && !changesOnCheckout(path)) {
      return entry.bytes();
    }
    FileUtils.deleteQuietly(path.under(git.folder()).toFile());
    shadow.write("work/" + path, entry.bytes());
    // Where git guesses at text, it keeps CRLF if the index has that already.
    String known =
        "100644," + store(hasCr && old.isFile() ? graph.blob(old) : new byte[0]) + "," + path;
    try {
      convert(
          with, path, "clean", "update-index", "--add", "--cacheinfo", known, "--", "./" + path);
      return git.pipe(GitProcess.NO_INPUT, "cat-file", "blob", ":0:" + path);
    } finally {
      FileUtils.deleteQuietly(shadow.path().resolve("index").toFile());
      if (!copied.contains(path)) {
        FileUtils.deleteQuietly(path.under(git.folder()).toFile());
      }
    }
  }

  private byte[] convert(GitProcess with, TreePath path, String direction, String... arguments) {
    String driver = "filter." + of(path).get("filter") + ".";
    GitProcess strict = with;
    for (String key : List.of(driver + direction, driver + "process")) {
      if (isFiltered(path) && !config.get(key, "").isEmpty()) {
        // git goes on without a filter that is not required, and may store what that was to hide.
        strict =
            strict.setting(driver + "required", "true").setting(key, AT_TOP + config.get(key, ""));
      }
    }
    Subprocess.Exit exit = strict.run("", arguments);
    if (exit.code() != 0) {
      throw new Problem(
              isFiltered(path) ? Problem.Kind.BLOCKED : Problem.Kind.REFUSED,
              "git cannot convert " + path + " as its attributes and the configuration ask")
          .inFile(path.toString())
          .details(exit.errorLines());
    }
    return exit.out();
  }

  private String store(byte[] blob) {
    return Utf8.decode(git.pipe(blob, "hash-object", "-w", "--no-filters", "--stdin")).strip();
  }

  /** The attributes that are set or have a value. */
  private Map<String, String> of(TreePath path) {
    return answers.computeIfAbsent(path, this::askAttributes);
  }

  /** For each attribute, the answer has the path, the name and the value. */
  private Map<String, String> askAttributes(TreePath path) {
    copyRules(path, ".gitattributes");
    List<String> fields = attributes.askFields(path.toString(), 3 * ATTRIBUTES);
    Map<String, String> found = new HashMap<>();
    for (int i = 0; i < fields.size(); i += 3) {
      found.put(fields.get(i + 1), fields.get(i + 2));
    }
    found.values().removeAll(List.of("unspecified", "unset"));
    return found;
  }

  private void copyRules(TreePath path, String name) {
    for (TreePath below = path; below != null; below = below.parent()) {
      TreePath file = TreePath.of(below.parent() == null ? name : below.parent() + "/" + name);
      if (copied.add(file) && rules.apply(file) instanceof Entry.File content) {
        shadow.write("work/" + file, content.bytes());
      }
    }
  }
}
