package dev.edith.git;

/** All that makes a commit. The parent of the first is empty. */
public record NewCommit(
    CommitTree tree, String parent, Ident author, Ident committer, String message) {
  /** What {@code git commit-tree} would write unsigned. The encoding is empty for UTF-8. */
  public String text(String encoding) {
    return ("tree " + tree.id() + (parent.isEmpty() ? "" : "\nparent " + parent))
        + ("\nauthor " + author + "\ncommitter " + committer)
        + (encoding.isEmpty() ? "" : "\nencoding " + encoding)
        + ("\n\n" + message);
  }
}
