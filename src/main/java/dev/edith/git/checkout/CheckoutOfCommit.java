package dev.edith.git.checkout;

import static java.nio.file.StandardOpenOption.CREATE_NEW;

import dev.edith.change.Entry;
import dev.edith.change.Incoming;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.CommitTree;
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
import org.apache.commons.io.function.IOConsumer;
import org.eclipse.jgit.errors.MissingObjectException;
import org.eclipse.jgit.lib.Config;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.CoreConfig.EolStreamType;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.treewalk.TreeWalk;
import org.eclipse.jgit.util.io.EolStreamTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * One of a commit's files, as a real checkout would write it. JGit converts line ends, so only a
 * filter, an encoding or {@code ident} calls for git. Other blobs are streamed, so of any size.
 */
record CheckoutOfCommit(
    Repo repo, TreePath name, TreeEntry entry, EolStreamType ends, @Nullable Conversion byGit) {
  static void list(Checkout checkout, Repo repo, String commit, Path target) throws IOException {
    Config view = repo.jgit().getConfig();
    view.setString("core", null, "attributesfile", repo.config().attributesFile().toString());
    view.setString("core", null, "autocrlf", repo.config().get("core.autocrlf", "false"));
    view.setString("core", null, "eol", repo.config().get("core.eol", "native"));
    CommitTree tree = repo.tree(commit);
    Conversion conversion = null;
    try (TreeWalk walk = new TreeWalk(repo.jgit())) {
      walk.addTree(ObjectId.fromString(tree.id()));
      while (walk.next()) {
        // This refuses names such as .. and .git, which a hostile tree may hold.
        TreePath name = TreePath.of(Utf8.decode(walk.getRawPath()));
        TreeEntry entry = TreeEntry.of(walk.getRawMode(0), walk.getObjectId(0).name());
        boolean needsGit =
            entry.isFile() && Conversion.CONTENT.stream().anyMatch(key -> has(walk, key));
        if (needsGit && conversion == null) {
          conversion = new Conversion(repo, tree.graph(), tree::find, new Cancellation());
        }
        var ends = entry.isFile() ? walk.getCheckoutEolStreamType(0) : EolStreamType.DIRECT;
        var file = new CheckoutOfCommit(repo, name, entry, ends, needsGit ? conversion : null);
        checkout.files().add(file.at(name.under(target)));
        if (walk.isSubtree()) {
          walk.enterSubtree();
        } else if (entry.submodule() != null) {
          checkout.nest(repo, name.under(repo.root()), entry.id(), name.under(target));
        }
      }
    }
  }

  private static boolean has(TreeWalk walk, String attribute) {
    return walk.getAttributes().isSet(attribute) || walk.getAttributes().isCustom(attribute);
  }

  private Incoming at(Path path) {
    Tree.Type type = entry.submodule() != null ? Tree.Type.FOLDER : entry.type();
    int mode = entry.mode() == TreeEntry.PLAIN ? Entry.File.PLAIN : Entry.File.EXECUTABLE;
    IOConsumer<Path> copier = file -> writeTo(Files.newOutputStream(file, CREATE_NEW));
    return new Incoming(path, name.under(repo.root()), type, mode, 0, this::read, copier);
  }

  private Entry read() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Io.run("read " + name, () -> writeTo(out));
    return entry.with(out.toByteArray());
  }

  /** Closes the stream. Unlike JGit, git never turns a blob's CRLF into LF on the way out. */
  private void writeTo(OutputStream raw) throws IOException {
    boolean crlf =
        byGit == null && (ends == EolStreamType.TEXT_CRLF || ends == EolStreamType.AUTO_CRLF);
    try (OutputStream out = crlf ? EolStreamTypeUtil.wrapOutputStream(raw, ends) : raw) {
      if (byGit != null) {
        out.write(byGit.toWorkTree(name, entry.with(blob())).bytes());
        return;
      }
      try {
        repo.jgit().open(ObjectId.fromString(entry.id()), Constants.OBJ_BLOB).copyTo(out);
      } catch (MissingObjectException notYetFetched) {
        out.write(blob());
      }
    }
  }

  private byte[] blob() {
    return repo.store().read(Constants.OBJ_BLOB, entry.id());
  }
}
