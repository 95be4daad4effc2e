package dev.edith.patch.unified;

import dev.edith.text.Location;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a diff says about one file.
 *
 * @param names where the file may be, the likeliest first; only a plain diff leaves a choice
 * @param target where a rename or a copy puts it
 * @param oldMode as Git writes it, or 0 if unsaid
 * @param newMode 0 unless the diff sets it
 * @param oldId the start of the blob's id, or empty
 * @param undoing the second hunk of a binary patch, which is read only when it is needed
 * @param dataLeftOut whether the diff only says that binary files differ
 */
record FileDiff(
    Location at,
    Kind kind,
    List<String> names,
    String target,
    int oldMode,
    int newMode,
    String oldId,
    String newId,
    List<TextHunk> hunks,
    @Nullable BinaryHunk binary,
    @Nullable Supplier<BinaryHunk> undoing,
    boolean dataLeftOut) {

  enum Kind {
    UPDATE,
    ADD,
    /** A plain diff against nothing, which does not tell a missing file from an empty one. */
    ADD_OR_UPDATE,
    DELETE,
    RENAME,
    COPY
  }

  static final int TYPE_BITS = 0170000;
  static final int FILE = 0100000;
  static final int LINK = 0120000;
  static final int GITLINK = 0160000;

  /** The diff that undoes this one; null for a copy, or a binary patch that goes one way only. */
  @Nullable FileDiff reversed() {
    boolean unlisted =
        kind == Kind.DELETE
            && hunks.isEmpty()
            && binary == null
            && !oldId.isEmpty()
            && !BlobIds.isEmptyBlob(oldId);
    if (kind == Kind.COPY || unlisted || (binary != null && undoing == null)) {
      return null;
    }
    boolean renames = kind == Kind.RENAME;
    boolean setsMode = newMode != 0 || kind == Kind.DELETE;
    return new FileDiff(
        at,
        switch (kind) {
          case ADD -> Kind.DELETE;
          case DELETE -> Kind.ADD;
          case ADD_OR_UPDATE -> Kind.UPDATE;
          default -> kind;
        },
        renames ? List.of(target) : names,
        renames ? names.get(0) : target,
        setsMode ? newMode : oldMode,
        setsMode ? oldMode : 0,
        newId,
        oldId,
        hunks.stream().map(TextHunk::reversed).toList(),
        undoing == null ? null : undoing.get(),
        null,
        dataLeftOut);
  }

  boolean involves(int type) {
    return (oldMode & TYPE_BITS) == type || (newMode & TYPE_BITS) == type;
  }
}
