package dev.edith.git.checkout;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.eclipse.jgit.attributes.Attributes;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.CoreConfig.EolStreamType;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Repository;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.util.io.EolStreamTypeUtil;

/** Lists a commit's files as a real checkout would write them, with line ends and filters. */
final class CheckoutOfCommit {
  private CheckoutOfCommit() {}

  static void list(Checkout checkout, Checkout.Mount mount, String commit) throws IOException {
    Repo repo = mount.repo();
    Repository jgit = repo.jgit();
    try (TreeWalk walk = new TreeWalk(jgit)) {
      walk.setOperationType(TreeWalk.OperationType.CHECKOUT_OP);
      walk.addTree(jgit.parseCommit(ObjectId.fromString(commit)).getTree());
      while (walk.next()) {
        // A hostile tree may hold names such as .. and .git.
        TreePath path = TreePath.of(walk.getPathString());
        TreeEntry item = new TreeEntry(walk.getFileMode(0).getBits(), walk.getObjectId(0).name());
        boolean file = (item.mode() & 0170000) == 0100000;
        Blob blob =
            new Blob(
                repo,
                path,
                path.under(mount.path()),
                item,
                file
                    ? walk.getEolStreamType(TreeWalk.OperationType.CHECKOUT_OP)
                    : EolStreamType.DIRECT,
                file && isFiltered(repo, walk.getAttributes()));
        checkout.add(blob);
        if (item.isTree()) {
          walk.enterSubtree();
        } else if (item.mode() == TreeEntry.GITLINK) {
          checkout.nest(repo, blob.origin(), item.id(), blob.path());
        }
      }
    }
  }

  /** What git prints. It is asked only for what JGit cannot do, which {@code needs} names. */
  static byte[] git(Repo repo, String needs, String... arguments) {
    GitProcess.Exit exit =
        repo.programs(new Cancellation()).git(needs, GitProcess.NO_INPUT, arguments);
    if (exit.code() != 0) {
      throw new Problem(Problem.Kind.BLOCKED, "git failed on " + needs).details(exit.complaint());
    }
    return exit.out();
  }

  private static boolean isFiltered(Repo repo, Attributes attributes) {
    String filter = "filter." + attributes.getValue("filter");
    return attributes.isSet("ident")
        || attributes.getValue("working-tree-encoding") != null
        || (attributes.getValue("filter") != null
            && !(repo.config().get(filter + ".smudge", "")
                    + repo.config().get(filter + ".process", ""))
                .isEmpty());
  }

  private record Blob(
      Repo repo,
      TreePath name,
      @Override Path path,
      TreeEntry item,
      EolStreamType eol,
      boolean filtered)
      implements Incoming {
    @Override
    public Path origin() {
      return name.under(repo.root());
    }

    @Override
    public Tree.Type type() {
      if (item.isTree() || item.mode() == TreeEntry.GITLINK) {
        return Tree.Type.FOLDER;
      }
      return item.mode() == TreeEntry.LINK ? Tree.Type.LINK : Tree.Type.FILE;
    }

    @Override
    public int mode() {
      boolean plain = type() == Tree.Type.FILE && (item.mode() & 0100) == 0;
      return plain ? Entry.File.PLAIN : Entry.File.EXECUTABLE;
    }

    @Override
    public long modified() {
      return 0;
    }

    @Override
    public Entry read() {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try {
        writeTo(out);
      } catch (IOException e) {
        throw Problem.io("read " + name, e);
      }
      return type() == Tree.Type.LINK
          ? new Entry.Link(Utf8.decode(out.toByteArray()))
          : new Entry.File(out.toByteArray(), mode());
    }

    @Override
    public void copyTo(Path target) throws IOException {
      try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
        writeTo(out);
      }
    }

    private void writeTo(OutputStream target) throws IOException {
      if (filtered) {
        target.write(
            git(
                repo,
                "the filter of " + name,
                "cat-file",
                "--filters",
                "--path=" + name,
                item.id()));
        return;
      }
      try (OutputStream out = EolStreamTypeUtil.wrapOutputStream(target, eol)) {
        try {
          repo.jgit().open(ObjectId.fromString(item.id()), Constants.OBJ_BLOB).copyTo(out);
        } catch (MissingObjectException e) {
          out.write(repo.store().read(Constants.OBJ_BLOB, item.id()));
        }
      }
    }
  }
}
