package dev.edith.git.commit;

import dev.edith.change.CommitSummary;
import dev.edith.change.Draft;
import dev.edith.change.FileChange;
import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.GitProcess;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.convert.Attributes;
import dev.edith.git.convert.Conversion;
import dev.edith.git.status.CurrentChanges;
import dev.edith.git.status.RepoSnapshot;
import dev.edith.git.transaction.DiskEdits;
import dev.edith.git.transaction.GitLocks;
import dev.edith.git.transaction.Overlay;
import dev.edith.git.transaction.RepoUpdate;
import dev.edith.git.transaction.Transaction;
import dev.edith.git.transaction.TransactionHooks;
import dev.edith.git.transaction.WriteContext;
import dev.edith.text.Limits;
import dev.edith.text.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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

  private record Planned(CommitDraft draft, String id, List<TreePath> files) {}

  private static final int MOST_BYTES = 32 * Limits.MIB;

  private final Repo repo;
  private final Purpose purpose;
  private final WriteContext context;
  private final GitProcess programs;
  private final RepoSnapshot base;
  private final GitHooks hooks;
  private final Messages messages;
  private final CommitEncoding encoding;

  /** Hooks expect each commit to be in the work tree, and git logs one commit for each move. */
  private final boolean landsSingly;

  private final Overlay overlay;
  private final Tags tags;
  private final List<Planned> planned = new ArrayList<>();
  private final Map<String, @Nullable TreeEntry> staged = new TreeMap<>();
  private Conversion conversion;
  private boolean takesCurrentChanges;

  /** Refuses a repository that cannot take a commit now. */
  public CommitPlan(Repo repo, Purpose purpose, WriteContext context) {
    this.repo = repo;
    this.purpose = purpose;
    this.context = context;
    this.programs = repo.programs(context.cancellation());
    repo.requireKnownSetUp();
    GitLocks.requireFree(repo, repo.store().headRef());
    this.base = new RepoSnapshot(repo, programs);
    RepoSnapshot.requireIdle(repo, base.index);
    base.requireRealHead();
    this.hooks = new GitHooks(repo, programs, context);
    String needsGit = Transaction.needsGit(base, hooks.watchRefs());
    if (needsGit != null) {
      programs.requireGit(needsGit);
    }
    this.landsSingly = hooks.any() || needsGit != null;
    this.messages = new Messages(repo.config(), programs);
    this.encoding = CommitEncoding.of(repo.config());
    this.overlay = new Overlay(repo.root(), repo, base.files);
    this.tags = new Tags(repo, base.graph, programs);
    this.conversion = base.conversion;
  }

  /** Refuses at once if no commit with this metadata could be made for want of an identity. */
  public static void requireIdentity(Repo repo, Metadata metadata) {
    Ident.committer(repo, metadata);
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

  /** Whether to land before planning more. */
  public boolean isFull() {
    return landsSingly || base.graph.unwrittenBytes() > MOST_BYTES;
  }

  /** Refuses paths at which there is uncommitted work. */
  public void requireClean(Collection<TreePath> paths) {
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
        .anyMatch(path -> path.name().equals(Attributes.FILE) || conversion.isActive(path));
  }

  /** The files as Git stores them, with the commits that are planned so far. */
  public Tree blobs() {
    return new CommitTree(base.graph, tip());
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

  /** Plans a commit of all that is uncommitted, and returns that as Git will store it. */
  public List<FileChange> commitCurrentChanges(Metadata metadata, boolean signoff) {
    Map<String, @Nullable TreeEntry> treeEntries =
        new CurrentChanges(base, programs).collect(purpose != Purpose.CHECK);
    treeEntries.keySet().removeAll(staged.keySet());
    List<FileChange> taken = base.graph.changes(tree(), treeEntries);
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
    // Hooks may yet give the last commit another id.
    tags.add(name, message, target.equals(tip()) ? "" : target, force, metadata);
  }

  public List<CommitSummary> commits() {
    List<CommitSummary> commits = new ArrayList<>();
    for (Planned each : planned) {
      CommitDraft draft = each.draft();
      String subject = Messages.subject(encoding.toReadable(draft.message()));
      List<String> files = each.files().stream().map(TreePath::toString).toList();
      commits.add(
          new CommitSummary(
              each.id(), subject, encoding.toReadable(draft.author().who().toString()), files));
    }
    return commits;
  }

  /** Carries the plan out, whole or not at all. The caller holds the {@code RepoLock}. */
  public void land() {
    DiskEdits edits = overlay.edits();
    if (edits.files().isEmpty() && staged.isEmpty() && tags.isEmpty()) {
      return;
    }
    HookCalls calls = new HookCalls();
    if (calls.runBeforeCommit()) {
      // The commit is made anew after the hooks.
      base.graph.discard(tip());
    }
    List<RefMove> moves = calls.runBeforeCommit() ? List.of() : moves();
    Transaction.commit(
        base, edits, new RepoUpdate(staged, moves, !takesCurrentChanges), calls, context);
    if (!takesCurrentChanges) {
      warnOfSubmodules();
    }
    if (hooks.any()) {
      hooks.afterIndexChange();
      planned.forEach(each -> hooks.afterCommit(each.draft()));
    }
  }

  private final class HookCalls implements TransactionHooks {
    @Override
    public boolean runBeforeCommit() {
      return hooks.anyBeforeCommit() && !planned.isEmpty();
    }

    @Override
    public RepoUpdate beforeCommit() throws IOException {
      runCommitHooks();
      return new RepoUpdate(staged, moves(), false);
    }

    @Override
    public boolean watchRefs() {
      return hooks.watchRefs();
    }
  }

  /** Makes the one planned commit anew, with the message and the files that the hooks left. */
  private void runCommitHooks() throws IOException {
    CommitDraft old = planned.remove(0).draft();
    GitHooks.Result result = hooks.beforeCommit(old, base.graph);
    for (Map.Entry<String, @Nullable TreeEntry> each : result.restaged().entrySet()) {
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
    String message = messages.cleaned(result.message());
    if (message.isBlank()) {
      throw new Problem(Problem.Kind.HOOK, "a hook left the commit message empty");
    }
    String tree = base.graph.edit(base.tree, staged);
    CommitDraft now = new CommitDraft(tree, old.parent(), old.author(), old.committer(), message);
    planned.add(new Planned(now, now.addTo(base.graph, encoding, signer()), differing(staged)));
  }

  private List<RefMove> moves() {
    List<RefMove> moves = new ArrayList<>();
    if (!planned.isEmpty()) {
      StringBuilder log = new StringBuilder();
      for (Planned each : planned) {
        log.append(
            each.draft()
                .reflogLine(
                    each.id(),
                    repo.environment().getOrDefault("GIT_REFLOG_ACTION", "edith apply")));
      }
      moves.add(new RefMove(base.branch, base.commit, tip(), log.toString()));
    }
    moves.addAll(tags.moves(tip()));
    return moves;
  }

  private boolean add(
      Map<String, @Nullable TreeEntry> treeEntries, Metadata metadata, boolean signoff) {
    List<TreePath> files = differing(treeEntries);
    if (!files.isEmpty()) {
      Ident committer = Ident.committer(repo, metadata);
      String message = message(metadata, files, signoff ? committer.who() : null);
      String tree = base.graph.edit(tree(), treeEntries);
      CommitDraft draft =
          new CommitDraft(tree, tip(), Ident.author(repo, metadata), committer, message);
      String id = draft.addTo(base.graph, encoding, hooks.anyBeforeCommit() ? null : signer());
      planned.add(new Planned(draft, id, files));
    }
    staged.putAll(treeEntries);
    return !files.isEmpty();
  }

  private String message(Metadata metadata, List<TreePath> files, @Nullable Identity signer) {
    String given = metadata.messageFor(files);
    String message =
        messages.initial(
            encoding.toStored(given.isBlank() ? Metadata.NONE.messageFor(files) : given));
    message = signer == null ? message : messages.signedOff(message, signer);
    // The cleanup comes after the hooks, which see the comments too.
    message = hooks.anyBeforeCommit() ? message : messages.cleaned(message);
    if (message.isBlank()) {
      throw new Problem(Problem.Kind.REFUSED, "commit.cleanup leaves nothing of the message")
          .hint("Write a line that is not a comment.");
    }
    return message;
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
        conversion,
        this::conversionOf,
        purpose != Purpose.CHECK);
  }

  private Conversion conversionOf(Tree files) {
    return new Conversion(repo, base.graph, files, programs);
  }

  private boolean take(Staging.Staged change, Metadata metadata, boolean signoff) {
    for (FileChange each : change.changes()) {
      base.requireRoomFor(each);
      base.requireSpelling(each, change.changes());
    }
    boolean committed = add(change.treeEntries(), metadata, signoff);
    overlay.add(change.changes());
    if (Staging.changesAttributes(change.changes())) {
      conversion = conversionOf(overlay.tree());
    }
    return committed;
  }

  private void warnOfSubmodules() {
    for (Map.Entry<String, @Nullable TreeEntry> each : staged.entrySet()) {
      String path = each.getKey();
      if (TreeEntry.isSubmodule(each.getValue()) && base.isCheckedOut(TreePath.of(path))) {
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

  private @Nullable Signer signer() {
    boolean signs = purpose != Purpose.CHECK && repo.config().isOn("commit.gpgSign", false);
    return signs ? new Signer(repo, programs) : null;
  }

  private String tip() {
    return planned.isEmpty() ? base.commit : planned.get(planned.size() - 1).id();
  }

  private String tree() {
    return planned.isEmpty() ? base.tree : planned.get(planned.size() - 1).draft().tree();
  }
}
