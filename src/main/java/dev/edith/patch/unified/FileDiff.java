package dev.edith.patch.unified;

import dev.edith.text.Location;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a diff says about one file. The parser fills it in, and nothing alters it afterwards. */
final class FileDiff {
  enum Kind {
    UPDATE,
    ADD,
    /** A plain diff against nothing, which does not tell a missing file from an empty one. */
    ADD_OR_UPDATE,
    DELETE,
    RENAME,
    COPY
  }

  static final int FILE = 0100000;
  static final int LINK = 0120000;
  static final int GITLINK = 0160000;
  private static final int TYPE_BITS = 0170000;

  final Location at;
  Kind kind = Kind.UPDATE;

  /** Where the file may be, the likeliest first; only a plain diff leaves a choice. */
  List<String> names = List.of();

  /** Where a rename or a copy puts it. */
  String target = "";

  // Modes as Git writes them, and the starts of blob ids. They are 0 and empty if unsaid.
  int oldMode;
  int newMode;
  String oldId = "";
  String newId = "";

  List<TextHunk> hunks = List.of();

  /** The hunk of a binary patch, and then the one for applying it in reverse, if there is one. */
  final List<BinaryHunk> binary = new ArrayList<>();

  /** Whether the diff only says that binary files differ. */
  boolean dataLeftOut;

  FileDiff(Location at) {
    this.at = at;
  }

  /** The diff that undoes this one; null for a copy, or a binary patch that goes one way only. */
  @Nullable FileDiff reversed() {
    boolean unlisted =
        kind == Kind.DELETE && !hasContent() && !oldId.isEmpty() && !BlobIds.isEmptyBlob(oldId);
    if (kind == Kind.COPY || unlisted || binary.size() == 1) {
      return null;
    }
    boolean setsMode = newMode != 0 || kind == Kind.DELETE;
    FileDiff undo = new FileDiff(at);
    undo.kind =
        switch (kind) {
          case ADD -> Kind.DELETE;
          case DELETE -> Kind.ADD;
          case ADD_OR_UPDATE -> Kind.UPDATE;
          default -> kind;
        };
    undo.names = moves() ? List.of(target) : names;
    undo.target = moves() ? names.get(0) : target;
    undo.oldMode = setsMode ? newMode : oldMode;
    undo.newMode = setsMode ? oldMode : 0;
    undo.oldId = newId;
    undo.newId = oldId;
    undo.hunks = hunks.stream().map(TextHunk::reversed).toList();
    binary.forEach(hunk -> undo.binary.add(0, hunk));
    undo.dataLeftOut = dataLeftOut;
    return undo;
  }

  boolean hasContent() {
    return !hunks.isEmpty() || !binary.isEmpty();
  }

  boolean moves() {
    return kind == Kind.RENAME || kind == Kind.COPY;
  }

  boolean mayBeNew() {
    return kind == Kind.ADD || kind == Kind.ADD_OR_UPDATE;
  }

  boolean involves(int type) {
    return (oldMode & TYPE_BITS) == type || (newMode & TYPE_BITS) == type;
  }
}
