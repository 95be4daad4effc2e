package dev.edith.git.commit;

import dev.edith.git.ObjectGraph;
import dev.edith.text.Utf8;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * All that makes a commit.
 *
 * @param parent empty for the first commit
 * @param message tidy, with a final newline
 */
record CommitDraft(String tree, String parent, Ident author, Ident committer, String message) {
  /** Makes the commit object in memory, and returns its id. */
  String addTo(ObjectGraph graph, @Nullable Signer signer) {
    String headers = "tree " + tree + "\n" + (parent.isEmpty() ? "" : "parent " + parent + "\n");
    headers += "author " + author + "\ncommitter " + committer + "\n";
    if (signer != null) {
      String signature = signer.sign(headers + "\n" + message, committer.who());
      headers += signer.repo().isSha256() ? "gpgsig-sha256 " : "gpgsig ";
      headers += signature.strip().replace("\n", "\n ") + "\n";
    }
    return graph.add(Constants.OBJ_COMMIT, Utf8.encode(headers + "\n" + message));
  }

  String reflogLine(String id) {
    String from = parent.isEmpty() ? "0".repeat(id.length()) : parent;
    String subject = message.substring(0, Math.max(0, message.indexOf('\n')));
    return from + " " + id + " " + committer + "\tedith apply: " + subject + "\n";
  }
}
