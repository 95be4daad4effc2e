package dev.edith.git.commit;

import dev.edith.change.CommitSummary;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.commit.Commits.Ident;
import dev.edith.git.commit.Commits.Proposal;
import dev.edith.git.status.Conversion;
import dev.edith.git.status.CurrentChanges;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.git.transaction.DiskEdits;
import dev.edith.git.transaction.GitLocks;
import dev.edith.git.transaction.Overlay;
import dev.edith.git.transaction.Transaction;
import dev.edith.git.transaction.WriteContext;
import dev.edith.process.Cancellation;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * Commits and tags on top of HEAD, made in memory and then landed in one transaction. Whatever can
 * be refused is refused while planning, and a commit that is refused leaves the plan as it was.
 */
public final class CommitPlan {
  /** What the plan is for. */
  public enum Purpose {
    /** It will not land, so nothing is signed or filtered. */
    CHECK,
    COMMIT,
    /** Its content has been tested, so no hook may change it. */
    COMMIT_TESTED
  }

  private record Planned(Proposal commit, String id, List<TreePath> files) {}

  private static final int MOST_BYTES = 32 * Limits.MIB;

  /** The reflog names each commit of a series up to this length, as each name takes a process. */
  private static final int MOST_NAMED = 10;

  private final Repo repo;
  private final Purpose purpose;
  private final WriteContext context;
  private final RepoSnapshot base;
  private final GitHooks hooks;
  private final Messages messages;
  private final Commits commits;
  private final Overlay overlay;
  private final Tags tags;
  private final List<Planned> planned = new ArrayList<>();
  private final Map<String, @Nullable TreeEntry> staged = new TreeMap<>();

  /** The paths that the patch under way has read or written. */
  private final Set<TreePath> named = new TreeSet<>();

  private Conversion conversion;
  private boolean takesCurrentChanges;

  /** Refuses a repository that cannot take a commit now. */
  public CommitPlan(Repo repo, Purpose purpose, WriteContext context) {
    this.repo = repo;
    this.purpose = purpose;
    this.context = context;
    GitProcess git = repo.programs(context.cancellation());
    this.commits = new Commits(repo, git);
    this.base = new RepoSnapshot(repo, git, "committing");
    GitLocks.requireFree(repo, base.branch);
    RepoSnapshot.requireIdle(repo, base.index);
    this.hooks = new GitHooks(base, context);
    this.messages = new Messages(repo.config(), git);
    this.overlay = new Overlay(repo.root(), repo, repo.environment(), base.files);
    this.tags = new Tags(base);
    this.conversion = base.conversion;
  }

  /** Refuses at once if no commit with this metadata could be made for want of an identity. */
  public static void requireIdentity(Repo repo, Metadata metadata) {
    repo.requireGit("committing");
    new Commits(repo, repo.programs(new Cancellation())).committer(metadata);
  }

  /** The work tree as the plan would leave it. */
  public Overlay files() {
    return overlay;
  }

  /** The commit that the plan starts from; empty on an unborn branch. */
  public String head() {
    return base.commit;
  }

  /** Refuses unless the plan starts from this commit. */
  public void requireHead(String expected) {
    if (!expected.equals(base.commit)) {
      throw RepoSnapshot.headMoved(expected, base.commit);
    }
  }

  /** Whether to land before planning more. Hooks and signers get one commit at a time. */
  public boolean isFull() {
    return hooks.any() || signs() || base.graph.unwrittenBytes() > MOST_BYTES;
  }

  /** Refuses paths at which there is uncommitted work. */
  public void requireClean(Collection<TreePath> paths) {
    named.addAll(paths);
    if (!takesCurrentChanges) {
      base.requireClean(paths);
    }
  }

  /**
   * Plans changes to the work tree, and a commit if Git sees a difference.
   *
   * @param changes made to {@link #files}, or to another checkout of the same content
   * @return whether there is a commit
   */
  public boolean commit(List<FileChange> changes, Metadata metadata, boolean signoff) {
    requireClean(changes.stream().map(FileChange::path).toList());
    return take(staging().ofFiles(changes), metadata, signoff);
  }

  /** Whether Git may store any of these paths, now or after a change to them, unlike its file. */
  public boolean converts(Collection<TreePath> paths) {
    return paths.stream()
        .anyMatch(path -> path.name().equals(".gitattributes") || conversion.isActive(path));
  }

  /** The files as Git stores them, with the commits that are planned so far. */
  public Tree blobs() {
    return new CommitTree(base.graph, tree());
  }

  /**
   * Like {@link #commit}, for changes that were made to {@link #blobs}.
   *
   * @param edited {@link #files} after the same patch, or null if it does not fit them
   */
  public boolean commitBlobs(
      List<FileChange> changes, @Nullable Tree edited, Metadata metadata, boolean signoff) {
    requireClean(changes.stream().map(FileChange::path).toList());
    return take(staging().ofBlobs(changes, edited), metadata, signoff);
  }

  /** Plans a commit of all that is staged or tracked, and returns that as Git will store it. */
  public List<FileChange> commitCurrentChanges(Metadata metadata, boolean signoff) {
    CurrentChanges current = CurrentChanges.of(base, purpose != Purpose.CHECK, false, path -> true);
    for (String path : current.leftOut()) {
      context.warn(path + " is untracked, so git.commit leaves it out; 'git add' takes it in");
    }
    Map<String, @Nullable TreeEntry> treeEntries = current.entries();
    treeEntries.keySet().removeAll(staged.keySet());
    List<FileChange> taken = base.graph.changes(tree(), treeEntries);
    taken.forEach(change -> hooks.requireUntouched(change.path()));
    add(treeEntries, metadata, signoff);
    takesCurrentChanges = true;
    return taken;
  }

  /** Adds the inverse of a commit to a draft on {@link #files}. */
  public void revert(String revision, Draft draft) {
    new Revert(base, conversion, resolve(revision)).applyTo(draft);
  }

  /** Plans a tag, by default of the last commit. A message makes it an annotated one. */
  public void tag(
      String name,
      @Nullable String message,
      @Nullable String ref,
      boolean force,
      Metadata metadata) {
    String target = ref == null || ref.equals("HEAD") ? "" : resolve(ref);
    if (target.isEmpty() && tip().isEmpty()) {
      throw new Problem(Problem.Kind.REFUSED, "there is no commit to tag");
    }
    Ident tagger = message != null || repo.isOn("tag.gpgsign") ? commits.committer(metadata) : null;
    // Hooks may yet give the last commit another id.
    target = target.equals(tip()) ? "" : target;
    tags.add(new Tags.Wanted(name, message == null ? name : message, target, tagger), force);
  }

  public List<CommitSummary> commits() {
    List<CommitSummary> summaries = new ArrayList<>();
    for (Planned each : planned) {
      String subject = Messages.subject(commits.readable(each.commit().message()));
      String author = commits.readable(each.commit().author().who().toString());
      List<String> files = each.files().stream().map(TreePath::toString).toList();
      summaries.add(new CommitSummary(each.id(), subject, author, files));
    }
    return summaries;
  }

  /** Carries the plan out, whole or not at all. The caller holds the {@code RepoLock}. */
  public void land() {
    try {
      DiskEdits edits = overlay.edits();
      if (!edits.files().isEmpty() || !staged.isEmpty() || !tags.isEmpty()) {
        boolean runsHooks = hooks.anyBeforeCommit() && !planned.isEmpty();
        if (!planned.isEmpty() && (runsHooks || signs())) {
          // The commit is made anew.
          base.graph.discard(tip());
        }
        Transaction.commit(
            base,
            edits,
            new Transaction.Commit(staged, this::finish, runsHooks, hooks.has(GitHooks.REFS)),
            context);
        warnOfSubmodules();
        planned.forEach(each -> hooks.afterCommit(each.commit()));
      }
    } catch (IOException e) {
      throw Problem.io("make the commit", e);
    } finally {
      repo.endSessions();
    }
  }

  /** Gives the hooks and the signer their say on the one planned commit, and makes the tags. */
  private List<RefMove> finish() throws IOException {
    List<RefMove> moves = new ArrayList<>();
    if (!planned.isEmpty() && (hooks.anyBeforeCommit() || signs())) {
      Proposal commit = planned.remove(0).commit();
      commit = hooks.anyBeforeCommit() ? afterHooks(commit) : commit;
      base.storeObjects();
      String id = signs() ? commits.signed(commit) : unsigned(commit);
      planned.add(new Planned(commit, id, differing(staged)));
    }
    String action = repo.environment().getOrDefault("GIT_REFLOG_ACTION", "edith apply");
    for (Planned each : planned) {
      Proposal commit = each.commit();
      String what = planned.size() > MOST_NAMED ? "a series" : commit.message().split("\n", 2)[0];
      String from = commit.parent().isEmpty() ? "0".repeat(each.id().length()) : commit.parent();
      String log =
          from
              + " "
              + each.id()
              + " "
              + commit.committer()
              + "\t"
              + action
              + ": "
              + what.replace('\t', ' ');
      moves.add(new RefMove(base.branch, commit.parent(), each.id(), commits.readable(log) + "\n"));
    }
    moves.addAll(tags.moves(tip()));
    return moves;
  }

  /** The commit with the message and the files that the hooks leave. */
  private Proposal afterHooks(Proposal old) throws IOException {
    Proposal result = hooks.beforeCommit(old);
    for (Map.Entry<String, @Nullable TreeEntry> each :
        base.graph.difference(old.tree(), result.tree()).entrySet()) {
      String path = each.getKey();
      if (!staged.containsKey(path)) {
        context.warn("a hook staged " + path + ", which is left out: the patch does not touch it");
      } else if (purpose == Purpose.COMMIT_TESTED) {
        throw new Problem(Problem.Kind.HOOK, "a hook changed " + path + " after it was tested")
            .inFile(path)
            .hint("Put the hook's change into the patch, so that it is tested too.");
      } else {
        staged.put(path, each.getValue());
      }
    }
    String message = messages.cleaned(messages.initial(result.message()));
    if (message.isBlank()) {
      throw new Problem(Problem.Kind.HOOK, "a hook left the commit message empty");
    }
    String tree = base.graph.edit(base.tree, staged);
    return new Proposal(tree, old.parent(), old.author(), old.committer(), message);
  }

  private boolean add(
      Map<String, @Nullable TreeEntry> treeEntries, Metadata metadata, boolean signoff) {
    List<TreePath> files = differing(treeEntries);
    if (!files.isEmpty()) {
      Ident committer = commits.committer(metadata);
      String given = metadata.messageFor(files);
      String message =
          messages.initial(
              commits.stored(given.isBlank() ? Metadata.NONE.messageFor(files) : given));
      message = signoff ? messages.signedOff(message, committer.who()) : message;
      // The cleanup comes after the hooks, which see the comments too.
      message = hooks.anyBeforeCommit() ? message : messages.cleaned(message);
      if (message.isBlank()) {
        throw new Problem(Problem.Kind.REFUSED, "commit.cleanup leaves nothing of the message")
            .hint("Write a line that is not a comment.");
      }
      Ident author = commits.author(metadata);
      Proposal commit =
          new Proposal(base.graph.edit(tree(), treeEntries), tip(), author, committer, message);
      planned.add(new Planned(commit, unsigned(commit), files));
    }
    staged.putAll(treeEntries);
    return !files.isEmpty();
  }

  private String unsigned(Proposal commit) {
    return base.graph.add(Constants.OBJ_COMMIT, commits.unsigned(commit));
  }

  private List<TreePath> differing(Map<String, @Nullable TreeEntry> treeEntries) {
    List<TreePath> files = new ArrayList<>();
    for (Map.Entry<String, @Nullable TreeEntry> each : treeEntries.entrySet()) {
      if (!Objects.equals(base.graph.findFile(tree(), each.getKey()), each.getValue())) {
        files.add(TreePath.of(each.getKey()));
      }
    }
    return files;
  }

  private Staging staging() {
    return new Staging(
        base.graph,
        tree(),
        overlay.tree(),
        named,
        conversion,
        this::conversionOf,
        purpose != Purpose.CHECK);
  }

  private Conversion conversionOf(Tree files) {
    return new Conversion(repo, base.graph, files, base.git);
  }

  private boolean take(Staging.Staged change, Metadata metadata, boolean signoff) {
    Set<String> deleted =
        change.changes().stream()
            .filter(it -> it.after() == null)
            .map(it -> it.path() + "")
            .collect(Collectors.toSet());
    for (FileChange each : change.changes()) {
      hooks.requireUntouched(each.path());
      if (each.before() == null) {
        base.requireSpelling(each.path(), deleted);
      } else if (!(each.after() instanceof Entry.Submodule) && base.isCheckedOut(each.path())) {
        // There may be work of any kind in there.
        throw Problem.refused(
                each.path(), " is a checked-out submodule, which the patch takes away")
            .hint("Empty its folder first, with 'git submodule deinit'.");
      }
    }
    boolean committed = add(change.treeEntries(), metadata, signoff);
    overlay.add(change.changes());
    named.clear();
    if (change.changes().stream().anyMatch(Staging::changesRules)) {
      conversion = conversionOf(overlay.tree());
    }
    return committed;
  }

  private void warnOfSubmodules() {
    for (Map.Entry<String, @Nullable TreeEntry> each : staged.entrySet()) {
      String path = each.getKey();
      if (!takesCurrentChanges
          && TreeEntry.isSubmodule(each.getValue())
          && base.isCheckedOut(TreePath.of(path))) {
        context.warn(
            "the files of the submodule "
                + path
                + " stay as they are until 'git submodule update'");
      }
    }
  }

  /** HEAD and its ancestors count from the last planned commit. */
  private String resolve(String revision) {
    String rest = revision;
    int back = 0;
    if (!planned.isEmpty() && revision.matches("HEAD(\\^{0,9}|~\\d{0,6})")) {
      back =
          revision.matches(".*\\d")
              ? Integer.parseInt(revision.substring(5))
              : revision.length() - 4;
      if (back < planned.size()) {
        return planned.get(planned.size() - 1 - back).id();
      }
      rest = "HEAD~" + (back - planned.size());
    }
    try {
      return repo.resolve(rest);
    } catch (Problem unknown) {
      if (unknown.kind() != Problem.Kind.MISSING_INPUT) {
        throw unknown;
      }
      throw new Problem(Problem.Kind.MISSING_TARGET, unknown.getMessage()).hint(unknown.hint());
    }
  }

  private boolean signs() {
    return purpose != Purpose.CHECK && repo.isOn("commit.gpgsign");
  }

  private String tip() {
    return planned.isEmpty() ? base.commit : planned.get(planned.size() - 1).id();
  }

  private String tree() {
    return planned.isEmpty() ? base.tree : planned.get(planned.size() - 1).commit().tree();
  }
}
