package dev.edith.patch.writer;

import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Problem;
import java.util.List;

/**
 * Writes changes as patches that give back the same bytes and modes, with the metadata's message,
 * author and repository. Bytes that are not UTF-8 are escaped as in {@link dev.edith.text.Utf8}.
 *
 * <p>Each method throws a {@link Problem.Kind#REFUSED} problem that names the file, if its format
 * cannot say a change.
 */
public final class PatchWriters {
  private PatchWriters() {}

  public static String lp1(List<FileChange> changes, Metadata metadata) {
    requireSome(changes);
    return Lp1Writer.write(changes, PatchHeader.write(metadata, "# ", true));
  }

  /** Can say every change. */
  public static String xgit(List<FileChange> changes, Metadata metadata) {
    requireSome(changes);
    return withHeader(metadata, XgitWriter.write(changes));
  }

  public static String envelope(List<FileChange> changes, Metadata metadata) {
    requireSome(changes);
    return withHeader(metadata, EnvelopeWriter.write(changes));
  }

  public static String searchReplace(List<FileChange> changes, Metadata metadata) {
    requireSome(changes);
    return withHeader(metadata, SearchReplaceWriter.write(changes));
  }

  /**
   * Can say every change, as {@code git diff --binary} would. The diff is valid UTF-8 without CRs
   * or NULs, so that it survives inside a scenario: hunks that would hold any are written as
   * binary.
   */
  public static String unified(List<FileChange> changes, Metadata metadata) {
    requireSome(changes);
    return withHeader(metadata, UnifiedWriter.write(changes));
  }

  /** Names the field on each line of a message only if part of it would be misread otherwise. */
  private static String withHeader(Metadata metadata, String patch) {
    String plain = PatchHeader.write(metadata, "", false);
    String safe = PatchHeader.write(metadata, "", true);
    if (plain.equals(safe)) {
      return plain.isEmpty() ? patch : plain + "\n" + patch;
    }
    String read = RoundTrip.message(plain + "\n" + patch);
    boolean same = read != null && read.equals(RoundTrip.message(safe + "\n" + patch));
    return (same ? plain : safe) + "\n" + patch;
  }

  private static void requireSome(List<FileChange> changes) {
    if (changes.isEmpty()) {
      throw new Problem(Problem.Kind.REFUSED, "no file changes, and a patch cannot be empty");
    }
  }
}
