package dev.edith.git.checkout;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.ObjectGraph;
import dev.edith.git.Repo;
import dev.edith.git.TreeEntry;
import dev.edith.git.status.Conversion;
import dev.edith.process.Cancellation;
import dev.edith.text.Io;
import dev.edith.text.Utf8;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.CoreConfig.EolStreamType;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.util.io.EolStreamTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Lists a commit's files as a real checkout would write them. JGit converts line ends, so only a
 * filter, an encoding or {@code ident} calls for git.
 */
final class CheckoutOfCommit {
  private CheckoutOfCommit() {}

  static void list(Checkout checkout, Checkout.Mount mount, String commit) throws IOException {
    Repo repo = mount.repo();
    Config view = repo.jgit().getConfig();
    Path personal = repo.config().path("core.attributesfile", repo.config().userFile("attributes"));
    view.setString("core", null, "attributesfile", personal.toString());
    view.setString("core", null, "autocrlf", repo.config().get("core.autocrlf", "false"));
    view.setString("core", null, "eol", repo.config().get("core.eol", "native"));
    Conversion conversion = null;
    try (TreeWalk walk = new TreeWalk(repo.jgit())) {
      walk.addTree(ObjectId.fromString(repo.treeId(commit)));
      while (walk.next()) {
        // This refuses names such as .. and .git, which a hostile tree may hold.
        TreePath name = TreePath.of(Utf8.decode(walk.getRawPath()));
        TreeEntry entry = TreeEntry.of(walk.getRawMode(0), walk.getObjectId(0).name());
        boolean byGit =
            entry.isFile() && Conversion.CONTENT.stream().anyMatch(key -> has(walk, key));
        if (byGit && conversion == null) {
          ObjectGraph graph = new ObjectGraph(repo.store());
          conversion =
              new Conversion(repo, graph, repo.tree(commit), repo.programs(new Cancellation()));
        }
        EolStreamType ends =
            entry.isFile() ? walk.getCheckoutEolStreamType(0) : EolStreamType.DIRECT;
        Incoming blob =
            new Blob(repo, name, entry, ends, byGit ? conversion : null)
                .at(name.under(mount.path()));
        checkout.add(blob);
        if (entry.isTree()) {
          walk.enterSubtree();
        } else if (TreeEntry.isSubmodule(entry)) {
          checkout.nest(repo, blob.origin(), entry.id(), blob.path());
        }
      }
    }
  }

  private static boolean has(TreeWalk walk, String attribute) {
    return walk.getAttributes().isSet(attribute) || walk.getAttributes().isCustom(attribute);
  }

  /** A blob that needs no conversion is streamed, so it may be of any size. */
  private record Blob(
      Repo repo,
      TreePath name,
      TreeEntry treeEntry,
      EolStreamType ends,
      @Nullable Conversion conversion) {
    Incoming at(Path path) {
      Tree.Type type = TreeEntry.isSubmodule(treeEntry) ? Tree.Type.FOLDER : treeEntry.type();
      int mode = treeEntry.mode() == TreeEntry.PLAIN ? Entry.File.PLAIN : Entry.File.EXECUTABLE;
      return new Incoming(path, name.under(repo.root()), type, mode, 0, this::read, this::copyTo);
    }

    private Entry read() {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      Io.run("read " + name, () -> writeTo(out));
      return TreeEntry.content(treeEntry.mode(), out.toByteArray());
    }

    private void copyTo(Path target) throws IOException {
      try (OutputStream out = Files.newOutputStream(target, StandardOpenOption.CREATE_NEW)) {
        writeTo(out);
      }
    }

    private void writeTo(OutputStream out) throws IOException {
      ObjectId id = ObjectId.fromString(treeEntry.id());
      if (conversion != null) {
        byte[] blob = repo.store().read(Constants.OBJ_BLOB, id.name());
        out.write(conversion.toWorkTree(name, treeEntry.mode(), blob).bytes());
        return;
      }
      // Unlike JGit, git never turns a blob's CRLF into LF on the way out.
      boolean crlf = ends == EolStreamType.TEXT_CRLF || ends == EolStreamType.AUTO_CRLF;
      try (OutputStream converted = crlf ? EolStreamTypeUtil.wrapOutputStream(out, ends) : out) {
        try {
          repo.jgit().open(id, Constants.OBJ_BLOB).copyTo(converted);
        } catch (MissingObjectException notYetFetched) {
          converted.write(repo.store().read(Constants.OBJ_BLOB, id.name()));
        }
      }
    }
  }
}
