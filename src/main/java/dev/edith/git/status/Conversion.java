package dev.edith.git.status;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitConfig;
import dev.edith.git.GitProcess;
import dev.edith.git.GitSession;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TemporaryFolder;
import dev.edith.git.TreeEntry;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * Asks git how it stores and checks out the files of a tree that need not be on the disk. git works
 * in a shadow: a temporary work tree, index and object folder, into which the tree's attribute and
 * ignore files are copied. So a patch is judged by the rules that it brings, before it is written.
 */
public final class Conversion {
  /** The attributes by which a file differs from its blob in more than line ends. */
  public static final List<String> CONTENT = List.of("filter", "ident", "working-tree-encoding");

  private static final String QUERY =
      "check-attr -z --stdin text crlf eol " + String.join(" ", CONTENT);
  private static final int ATTRIBUTES = 6;

  /** Filters run at the real top, where their own files are. */
  private static final String AT_TOP =
      "cd \"$EDITH_TOP\"; GIT_WORK_TREE=$PWD; unset GIT_INDEX_FILE GIT_OBJECT_DIRECTORY; ";

  private final GitConfig config;
  private final ObjectGraph graph;
  private final Tree tree;
  private final TemporaryFolder shadow;
  private final GitProcess git;
  private final GitSession attributes;
  private @Nullable GitSession ignores;
  private final Map<TreePath, Map<String, String>> answers = new HashMap<>();
  private final Set<String> copied = new HashSet<>();

  public Conversion(Repo repo, ObjectGraph graph, Tree tree, GitProcess programs) {
    repo.requireGit("converting files by their attributes");
    this.config = repo.config();
    this.graph = graph;
    this.tree = tree;
    try {
      shadow = TemporaryFolder.create(repo.environment());
    } catch (IOException e) {
      throw Problem.io("make a temporary folder", e).hint("Set TMPDIR to a writable folder.");
    }
    shadow.write("objects/info/alternates", Utf8.encode(repo.layout().objects() + "\n"));
    shadow.write("work/.gitattributes", new byte[0]);
    String at = shadow.path() + "/";
    git =
        new GitProcess(
                shadow.path().resolve("work"), programs.environment(), programs.cancellation())
            .with(Map.of("GIT_DIR", repo.layout().gitDir() + "", "EDITH_TOP", repo.root() + ""))
            .with(Map.of("GIT_WORK_TREE", at + "work", "GIT_INDEX_FILE", at + "index"))
            .with(Map.of("GIT_OBJECT_DIRECTORY", at + "objects"))
            .setting(
                "core.attributesFile",
                config.path("core.attributesfile", config.userFile("attributes")) + "")
            .setting(
                "core.excludesFile",
                config.path("core.excludesfile", config.userFile("ignore")) + "")
            .setting("core.hooksPath", at + "hooks")
            .setting("core.splitIndex", "false")
            .setting("core.ignoreStat", "false")
            .setting("core.fsmonitor", "false");
    // check-attr reads the top's rules at its first request, not as it starts.
    attributes = new GitSession(git, null, QUERY.split(" ", -1));
    repo.onEnd(this::close);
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
    return !of(path).isEmpty() || config.isOn("core.autocrlf", false);
  }

  /** Whether {@code git add} would leave out a new file at the path. */
  public synchronized boolean isIgnored(TreePath path) {
    copyRules(path, ".gitignore");
    if (ignores == null) {
      ignores = new GitSession(git, null, "check-ignore", "-vnz", "--no-index", "--stdin");
    }
    // The answer is the file, the line and the pattern that decide, and then the path.
    ignores.ask("./" + path + "\0", '\0');
    ignores.ask("", '\0');
    String pattern = ignores.ask("", '\0');
    ignores.ask("", '\0');
    return !pattern.isEmpty() && !pattern.startsWith("!");
  }

  /** Whether {@code git add} would store the entry as this tree entry. */
  public boolean matches(TreePath path, Entry entry, TreeEntry stored) {
    return entry.gitMode() == stored.mode()
        && (graph.blobId(entry.bytes()).equals(stored.id())
            || graph.blobId(add(path, entry, stored, false)).equals(stored.id()));
  }

  /** The blob for an entry, at a path where Git has so far stored {@code old}. */
  public byte[] toGit(TreePath path, Entry entry, @Nullable TreeEntry old) {
    return add(path, entry, old, true);
  }

  /** What a checkout would write for a file or link. */
  public synchronized Entry toWorkTree(TreePath path, int mode, byte[] blob) {
    return TreeEntry.content(
        mode,
        mode == TreeEntry.LINK || !changesOnCheckout(path)
            ? blob
            : convert(git, path, "smudge", "cat-file", "--filters", "--path=" + path, store(blob)));
  }

  private synchronized void close() {
    attributes.close();
    if (ignores != null) {
      ignores.close();
    }
    shadow.close();
  }

  private boolean changesOnCheckout(TreePath path) {
    String auto = config.get("core.autocrlf", "");
    boolean crlf =
        (config.isOn("core.autocrlf", false) && !auto.equals("input"))
            || config.get("core.eol", "").equalsIgnoreCase("crlf")
            || "crlf".equals(of(path).get("eol"));
    return !differsOnlyInLineEnds(path) || (crlf && isActive(path));
  }

  private synchronized byte[] add(
      TreePath path, Entry entry, @Nullable TreeEntry old, boolean storing) {
    if (entry instanceof Entry.Link
        || !(changesOnCheckout(path) || (isActive(path) && hasCr(entry.bytes())))) {
      return entry.bytes();
    }
    FileUtils.deleteQuietly(path.under(git.folder()).toFile());
    shadow.write("work/" + path, entry.bytes());
    // Where git guesses at text, it keeps CRLF if the index has that already.
    byte[] before =
        old != null && old.isFile() && hasCr(entry.bytes()) ? graph.blob(old.id()) : null;
    String known = "100644," + store(before == null ? new byte[0] : before) + "," + path;
    GitProcess adding = storing ? git : git.setting("core.safecrlf", "false");
    try {
      convert(
          adding, path, "clean", "update-index", "--add", "--cacheinfo", known, "--", "./" + path);
      return git.pipe(GitProcess.NO_INPUT, "cat-file", "blob", ":0:" + path);
    } finally {
      FileUtils.deleteQuietly(shadow.path().resolve("index").toFile());
      if (!copied.contains(path.toString())) {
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
  private synchronized Map<String, String> of(TreePath path) {
    if (!answers.containsKey(path)) {
      copyRules(path, ".gitattributes");
      Map<String, String> found = new HashMap<>();
      for (int i = 0; i < ATTRIBUTES; i++) {
        attributes.ask(i == 0 ? path + "\0" : "", '\0');
        found.put(attributes.ask("", '\0'), attributes.ask("", '\0'));
      }
      found.values().removeAll(List.of("unspecified", "unset"));
      answers.put(path, found);
    }
    return answers.getOrDefault(path, Map.of());
  }

  private void copyRules(TreePath path, String name) {
    for (TreePath below = path; below != null; below = below.parent()) {
      TreePath file = TreePath.of(below.parent() == null ? name : below.parent() + "/" + name);
      if (copied.add(file.toString()) && tree.type(file) == Tree.Type.FILE) {
        shadow.write("work/" + file, tree.read(file).bytes());
      }
    }
  }

  private static boolean hasCr(byte[] bytes) {
    return Utf8.decode(bytes).indexOf('\r') >= 0;
  }
}
