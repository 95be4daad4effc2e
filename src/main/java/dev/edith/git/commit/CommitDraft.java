package dev.edith.git.commit;

import dev.edith.git.ObjectGraph;
import dev.edith.text.Utf8;
import java.util.StringJoiner;
import java.util.StringTokenizer;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/**
 * All that makes a commit.
 *
 * @param parent empty for the first commit
 * @param message in the commit's encoding
 */
record CommitDraft(String tree, String parent, Ident author, Ident committer, String message) {
  /** Makes the commit object in memory, and returns its id. */
  String addTo(ObjectGraph graph, CommitEncoding encoding, @Nullable Signer signer) {
    String headers = "tree " + tree + "\n" + (parent.isEmpty() ? "" : "parent " + parent + "\n");
    headers +=
        encoding.repaired("author " + author + "\ncommitter " + committer + "\n")
            + encoding.header();
    String body = "\n" + encoding.repaired(message);
    if (signer != null) {
      String signature = signer.sign(headers + body, committer.who());
      headers += signer.repo().isSha256() ? "gpgsig-sha256 " : "gpgsig ";
      headers += signature.strip().replace("\n", "\n ") + "\n";
    }
    return graph.add(Constants.OBJ_COMMIT, Utf8.encode(headers + body));
  }

  /** Like git, it joins the words of the message's first line by single spaces. */
  String reflogLine(String id, String action) {
    String from = parent.isEmpty() ? "0".repeat(id.length()) : parent;
    int end = message.indexOf('\n');
    StringTokenizer words =
        new StringTokenizer(
            action + ": " + (end < 0 ? message : message.substring(0, end)), " \t\r\n");
    StringJoiner reason = new StringJoiner(" ");
    while (words.hasMoreTokens()) {
      reason.add(words.nextToken());
    }
    return from + " " + id + " " + committer + "\t" + reason + "\n";
  }
}
