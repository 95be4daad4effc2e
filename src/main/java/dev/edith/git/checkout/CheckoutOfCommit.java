package dev.edith.git.checkout;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.convert.Conversion;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.ObjectLoader;
import org.jspecify.annotations.Nullable;

/** Lists a commit's files as a real checkout would write them, with line ends and filters. */
final class CheckoutOfCommit {
  private CheckoutOfCommit() {}

  static void list(Checkout checkout, Checkout.Mount mount, String commit) throws IOException {
    Repo repo = mount.repo();
    ObjectGraph graph = new ObjectGraph(repo.store());
    Conversion conversion =
        new Conversion(
            repo, graph, new CommitTree(graph, commit), repo.programs(new Cancellation()));
    for (Map.Entry<String, TreeEntry> each : graph.walk(graph.treeOf(commit)).entrySet()) {
      // This refuses names such as .. and .git, which a hostile tree may hold.
      TreePath name = TreePath.of(each.getKey());
      TreeEntry treeEntry = each.getValue();
      boolean converted = treeEntry.isFile() && conversion.changesOnCheckout(name);
      Blob blob =
          new Blob(repo, name, name.under(mount.path()), treeEntry, converted ? conversion : null);
      checkout.add(blob);
      if (TreeEntry.isSubmodule(treeEntry)) {
        checkout.nest(repo, blob.origin(), treeEntry.id(), blob.path());
      }
    }
  }

  /** A blob that needs no conversion is streamed, so it may be of any size. */
  private record Blob(
      Repo repo,
      TreePath name,
      @Override Path path,
      TreeEntry treeEntry,
      @Nullable Conversion conversion)
      implements Incoming {
    @Override
    public Path origin() {
      return name.under(repo.root());
    }

    @Override
    public Tree.Type type() {
      if (treeEntry.isTree() || treeEntry.mode() == TreeEntry.GITLINK) {
        return Tree.Type.FOLDER;
      }
      return treeEntry.mode() == TreeEntry.LINK ? Tree.Type.LINK : Tree.Type.FILE;
    }

    @Override
    public int mode() {
      boolean plain = type() == Tree.Type.FILE && (treeEntry.mode() & 0100) == 0;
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
      return TreeEntry.content(treeEntry.mode(), out.toByteArray());
    }

    @Override
    public void copyTo(Path target) throws IOException {
      try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
        writeTo(out);
      }
    }

    private void writeTo(OutputStream out) throws IOException {
      ObjectLoader blob;
      try {
        blob = repo.jgit().open(ObjectId.fromString(treeEntry.id()), Constants.OBJ_BLOB);
      } catch (MissingObjectException e) {
        blob =
            new ObjectLoader.SmallObject(
                Constants.OBJ_BLOB, repo.store().read(Constants.OBJ_BLOB, treeEntry.id()));
      }
      if (conversion == null) {
        blob.copyTo(out);
      } else {
        out.write(
            conversion
                .toWorkTree(name, treeEntry.mode(), blob.getCachedBytes(Integer.MAX_VALUE))
                .bytes());
      }
    }
  }
}
