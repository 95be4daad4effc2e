package dev.edith.git.commit;

import dev.edith.change.CommitSummary;
import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.Conversion;
import dev.edith.git.Ident;
import dev.edith.git.NewCommit;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TreeEntry;
import dev.edith.git.commit.Staging.Staged;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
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

  private record Planned(NewCommit commit, String id, List<TreePath> files) {}

  /** The reflog names each commit of a series up to this length, as each name takes a process. */
  private static final int MOST_NAMED = 10;

  /** What it starts from. */
  public final RepoSnapshot base;

  private final Purpose purpose;
  private final WriteContext context;
  private final GitHooks hooks;
  private final Messages messages;
  private final Commits commits;
  private final Draft files;
  private final Tags tags;
  private final boolean signs;
  private final List<Planned> planned = new ArrayList<>();
  private final Map<String, TreeEntry> staged = new TreeMap<>();

  /** The paths that the patch under way has read or written. */
  private final Set<TreePath> named = new TreeSet<>();

  private Conversion conversion;
  private boolean takesCurrentChanges;

  /** Refuses a repository that cannot take a commit now. */
  public CommitPlan(Repo repo, Purpose purpose, WriteContext context) {
    this.purpose = purpose;
    this.context = context;
    commits = new Commits(repo, context.cancellation());
    base = new RepoSnapshot(repo, context.cancellation(), "committing", purpose != Purpose.CHECK);
    GitLocks.requireFree(repo, base.branch);
    base.requireIdle(base.index);
    hooks = new GitHooks(base, context);
    messages = new Messages(repo.config(), base.git);
    files = Draft.forCommit(base.files);
    tags = new Tags(base);
    signs = purpose != Purpose.CHECK && repo.isOn("commit.gpgsign");
    conversion = base.conversion;
  }

  /** Refuses at once if no commit with this metadata could be made for want of an identity. */
  public static void requireIdentity(Repo repo, Metadata metadata) {
    repo.requireGit("committing");
    new Commits(repo, new Cancellation()).committer(metadata);
  }

  /** The work tree as the plan would leave it. */
  public Draft files() {
    return files;
  }

  /** The files as Git stores them, with the commits that are planned so far. */
  public CommitTree blobs() {
    return planned.isEmpty() ? base.tree : planned.get(planned.size() - 1).commit().tree();
  }

  /** Whether to land before planning more. Hooks and signers get one commit at a time. */
  public boolean isFull() {
    return hooks.any() || signs || base.graph.isFull();
  }

  /** Refuses paths at which there is uncommitted work. */
  public void requireClean(Collection<TreePath> paths) {
    named.addAll(paths);
    if (!takesCurrentChanges) {
      base.requireClean(paths);
    }
  }

  /** Whether Git may store any of these paths, now or after a change to them, unlike its file. */
  public boolean converts(Collection<TreePath> paths) {
    return paths.stream()
        .anyMatch(path -> path.name().equals(".gitattributes") || conversion.isActive(path));
  }

  /**
   * Plans changes to the work tree, and a commit if Git sees a difference.
   *
   * @param changes made to {@link #files}, or to another checkout of the same content
   * @return whether there is a commit
   */
  public boolean commit(List<FileChange> changes, Metadata metadata, boolean signoff) {
    return take(changes, Staging::ofFile, metadata, signoff);
  }

  /**
   * Like {@link #commit}, for changes that were made to {@link #blobs}.
   *
   * @param edited {@link #files} after the same patch, or null if it does not fit them
   */
  public boolean commitBlobs(
      List<FileChange> changes, @Nullable Tree edited, Metadata metadata, boolean signoff) {
    return take(changes, (staging, change) -> staging.ofBlob(change, edited), metadata, signoff);
  }

  /** Plans a commit of all that is staged or tracked, and returns that as Git will store it. */
  public List<FileChange> commitCurrentChanges(Metadata metadata, boolean signoff) {
    Map<String, TreeEntry> edits =
        base.uncommitted(path -> !staged.containsKey(path), this::leaveOut);
    List<FileChange> taken = blobs().changesBy(edits);
    taken.forEach(change -> hooks.requireUntouched(change.path()));
    add(edits, metadata, signoff);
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
    String target = ref == null || ref.equals("HEAD") ? tip() : resolve(ref);
    if (target.isEmpty()) {
      throw new Problem(Problem.Kind.REFUSED, "there is no commit to tag");
    }
    boolean annotated = message != null || base.repo.isOn("tag.gpgsign");
    Ident tagger = annotated ? commits.committer(metadata) : null;
    // Hooks may yet give the last commit another id.
    target = target.equals(tip()) ? "" : target;
    tags.add(new Tags.Wanted(name, message == null ? name : message, target, tagger), force);
  }

  public List<CommitSummary> commits() {
    List<CommitSummary> summaries = new ArrayList<>();
    for (Planned each : planned) {
      String subject = Messages.subject(commits.readable(each.commit().message()));
      String author = commits.readable(each.commit().author().who().toString());
      List<String> paths = each.files().stream().map(TreePath::toString).toList();
      summaries.add(new CommitSummary(each.id(), subject, author, paths));
    }
    return summaries;
  }

  /** Carries the plan out, whole or not at all. The caller holds the {@code RepoLock}. */
  public void land() {
    try {
      if (!staged.isEmpty() || !tags.isEmpty()) {
        boolean runsHooks = hooks.anyBeforeCommit() && !planned.isEmpty();
        if (isProvisional()) {
          base.graph.discard(tip());
        }
        var commit =
            new Transaction.Commit(staged, this::finish, runsHooks, hooks.has(GitHooks.REFS));
        Transaction.commit(base, files.changes(), commit, context);
        staged.forEach(this::warnOfSubmodule);
        planned.forEach(each -> hooks.afterCommit(each.commit()));
      }
    } catch (IOException e) {
      throw Problem.io("make the commit", e);
    } finally {
      base.repo.close();
    }
  }

  /** Whether hooks or the signer have yet to see the planned commit, which is then the only one. */
  private boolean isProvisional() {
    return !planned.isEmpty() && (hooks.anyBeforeCommit() || signs);
  }

  /** Makes a provisional commit anew, and then the tags. */
  private List<RefMove> finish() throws IOException {
    if (isProvisional()) {
      NewCommit commit = planned.remove(0).commit();
      commit = hooks.anyBeforeCommit() ? afterHooks(commit) : commit;
      base.graph.store(base.git);
      String id = signs ? commits.signed(commit) : commits.unsigned(commit);
      planned.add(new Planned(commit, id, base.tree.changedBy(staged)));
    }
    List<RefMove> moves = new ArrayList<>();
    String action = base.repo.environment().getOrDefault("GIT_REFLOG_ACTION", "edith apply");
    for (Planned each : planned) {
      NewCommit commit = each.commit();
      String what = planned.size() > MOST_NAMED ? "a series" : commit.message().split("\n", 2)[0];
      String from = commit.parent().isEmpty() ? "0".repeat(each.id().length()) : commit.parent();
      String reason = action + ": " + what.replace('\t', ' ');
      String log = from + " " + each.id() + " " + commit.committer() + "\t" + reason + "\n";
      moves.add(new RefMove(base.branch, commit.parent(), each.id(), commits.readable(log)));
    }
    moves.addAll(tags.moves(tip()));
    return moves;
  }

  /** The commit with the message and the files that the hooks leave. */
  private NewCommit afterHooks(NewCommit old) throws IOException {
    GitHooks.Left left = hooks.beforeCommit(old);
    old.tree().editsTo(left.tree()).forEach(this::restage);
    String message = messages.cleaned(messages.initial(left.message()));
    if (message.isBlank()) {
      throw new Problem(Problem.Kind.HOOK, "a hook left the commit message empty");
    }
    return new NewCommit(
        base.tree.with(staged), old.parent(), old.author(), old.committer(), message);
  }

  private void restage(String path, TreeEntry byHook) {
    if (!staged.containsKey(path)) {
      context.warn("a hook staged " + path + ", which is left out: the patch does not touch it");
    } else if (purpose == Purpose.COMMIT_TESTED) {
      throw new Problem(Problem.Kind.HOOK, "a hook changed " + path + " after it was tested")
          .inFile(path)
          .hint("Put the hook's change into the patch, so that it is tested too.");
    } else {
      staged.put(path, byHook);
    }
  }

  private boolean take(
      List<FileChange> changes,
      BiFunction<Staging, FileChange, Staged> how,
      Metadata metadata,
      boolean signoff) {
    requireClean(changes.stream().map(FileChange::path).toList());
    List<TreePath> filtered = named.stream().filter(conversion::isFiltered).toList();
    var deleted = new Staging.Deletions(changes);
    Conversion next = conversion.after(changes);
    var staging = new Staging(base, deleted, blobs(), files, filtered, conversion, next);
    List<FileChange> toFiles = new ArrayList<>();
    Map<String, TreeEntry> edits = new TreeMap<>();
    for (FileChange change : changes) {
      hooks.requireUntouched(change.path());
      staging.requirePossible(change);
      Staged both = how.apply(staging, change);
      toFiles.add(both.change());
      edits.put(change.path().toString(), both.entry());
    }
    // Whatever cannot be written must be refused before the commit is planned.
    Draft.forCommit(files).replay(toFiles);
    boolean committed = add(edits, metadata, signoff);
    files.replay(toFiles);
    named.clear();
    conversion = next;
    return committed;
  }

  private boolean add(Map<String, TreeEntry> edits, Metadata metadata, boolean signoff) {
    List<TreePath> paths = blobs().changedBy(edits);
    if (!paths.isEmpty()) {
      Ident committer = commits.committer(metadata);
      String given = metadata.messageFor(paths);
      given = commits.stored(given.isBlank() ? Metadata.NONE.messageFor(paths) : given);
      String message = messages.initial(given);
      message = signoff ? messages.signedOff(message, committer.who()) : message;
      // The cleanup comes after the hooks, which see the comments too.
      message = hooks.anyBeforeCommit() ? message : messages.cleaned(message);
      if (message.isBlank()) {
        throw new Problem(Problem.Kind.REFUSED, "commit.cleanup leaves nothing of the message")
            .hint("Write a line that is not a comment.");
      }
      Ident author = commits.author(metadata);
      NewCommit commit = new NewCommit(blobs().with(edits), tip(), author, committer, message);
      planned.add(new Planned(commit, commits.unsigned(commit), paths));
    }
    staged.putAll(edits);
    return !paths.isEmpty();
  }

  private boolean leaveOut(String untracked) {
    context.warn(untracked + " is untracked, so git.commit leaves it out; 'git add' takes it in");
    return false;
  }

  private void warnOfSubmodule(String path, TreeEntry entry) {
    if (!takesCurrentChanges && entry.submodule() != null && base.isCheckedOut(TreePath.of(path))) {
      context.warn(
          "the files of the submodule " + path + " stay as they are until 'git submodule update'");
    }
  }

  /** HEAD and its ancestors count from the last planned commit. */
  private String resolve(String revision) {
    String rest = revision;
    if (!planned.isEmpty() && revision.matches("HEAD(\\^{0,9}|~\\d{0,6})")) {
      String steps = revision.substring("HEAD".length());
      int back = steps.matches("~\\d+") ? Integer.parseInt(steps.substring(1)) : steps.length();
      if (back < planned.size()) {
        return planned.get(planned.size() - 1 - back).id();
      }
      rest = "HEAD~" + (back - planned.size());
    }
    try {
      return base.repo.resolve(rest);
    } catch (Problem unknown) {
      if (unknown.kind() != Problem.Kind.MISSING_INPUT) {
        throw unknown;
      }
      throw new Problem(Problem.Kind.MISSING_TARGET, unknown.getMessage()).hint(unknown.hint());
    }
  }

  private String tip() {
    return planned.isEmpty() ? base.commit : planned.get(planned.size() - 1).id();
  }
}
