package dev.edith.git.index;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.git.TreeEntry;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;

/** One entry of the index. It keeps its bytes, so that all is written back as it was read. */
public final class IndexEntry {
  static final int STAT_BYTES = 40;
  static final int EXTENDED = 0x4000;
  static final int NAME_MASK = 0xFFF;

  private static final int MODIFIED_AT = 8;
  private static final int MODE_AT = 24;
  private static final int ASSUME_UNCHANGED = 0x8000;
  private static final int SKIP_WORKTREE = 0x4000;
  private static final int INTENT_TO_ADD = 0x2000;

  /** The path, as an {@link ObjectGraph#key}. */
  final String key;

  /** The stat data and the object id. */
  final byte[] head;

  final int flags;
  final int extendedFlags;

  IndexEntry(String key, byte[] head, int flags, int extendedFlags) {
    this.key = key;
    this.head = head;
    this.flags = flags & ~NAME_MASK & ~EXTENDED;
    this.extendedFlags = extendedFlags;
  }

  /** An entry without stat data, which makes git compare the file's content. */
  static IndexEntry of(String key, TreeEntry treeEntry) {
    byte[] id = HexFormat.of().parseHex(treeEntry.id());
    ByteBuffer head = ByteBuffer.allocate(STAT_BYTES + id.length);
    return new IndexEntry(
        key, head.putInt(MODE_AT, treeEntry.mode()).put(STAT_BYTES, id).array(), 0, 0);
  }

  /** With the marks that the user had put on the entry that this one replaces. */
  IndexEntry markedAs(IndexEntry old) {
    return new IndexEntry(
        key, head, old.flags & ASSUME_UNCHANGED, old.extendedFlags & SKIP_WORKTREE);
  }

  IndexEntry assumedUnchanged() {
    return new IndexEntry(key, head, flags | ASSUME_UNCHANGED, extendedFlags);
  }

  /** With the stat data of a file that is known to hold the entry's content. */
  IndexEntry withStatOf(Path file) throws IOException {
    Map<String, Object> stat =
        Files.readAttributes(
            file, "unix:ctime,lastModifiedTime,dev,ino,uid,gid,size", NOFOLLOW_LINKS);
    ByteBuffer out = ByteBuffer.wrap(Arrays.copyOf(head, head.length));
    for (String name : new String[] {"ctime", "lastModifiedTime"}) {
      Instant time = ((FileTime) Objects.requireNonNull(stat.get(name))).toInstant();
      out.putInt((int) time.getEpochSecond()).putInt(time.getNano());
    }
    for (String name : new String[] {"dev", "ino", "mode", "uid", "gid", "size"}) {
      out.putInt(stat.get(name) instanceof Number number ? number.intValue() : mode());
    }
    return new IndexEntry(key, out.array(), flags, extendedFlags);
  }

  /** Whether the stat data is that of the file as it is now. */
  public boolean isFresh(Path file) throws IOException {
    return Arrays.equals(head, withStatOf(file).head);
  }

  public int mode() {
    return ByteBuffer.wrap(head).getInt(MODE_AT);
  }

  public TreeEntry treeEntry() {
    return new TreeEntry(mode(), HexFormat.of().formatHex(head, STAT_BYTES, head.length));
  }

  long modifiedSecond() {
    return Integer.toUnsignedLong(ByteBuffer.wrap(head).getInt(MODIFIED_AT));
  }

  int stage() {
    return flags >> 12 & 3;
  }

  public boolean skipsWorkTree() {
    return (extendedFlags & SKIP_WORKTREE) != 0;
  }

  public boolean isIntentToAdd() {
    return (extendedFlags & INTENT_TO_ADD) != 0;
  }
}
