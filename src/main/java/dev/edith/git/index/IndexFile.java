package dev.edith.git.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.googlecode.javaewah.EWAHCompressedBitmap;
import dev.edith.git.GitCliStore;
import dev.edith.text.Problem;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.util.sha1.SHA1;

/**
 * The index file, in versions 2 to 4. JGit's reader fails on a split or sparse index and on
 * SHA-256, and its writer drops extensions and the stat data that git compares.
 *
 * @param extensions those that stay true when entries change; the others are caches that git
 *     rebuilds
 */
record IndexFile(int version, List<IndexEntry> entries, Map<String, byte[]> extensions) {
  private static final int SIGNATURE = 0x44495243;
  private static final List<String> KEPT = List.of("TREE", "REUC", "sdir", "link");

  static IndexFile parse(byte[] bytes, int idBytes, Path gitDir) throws IOException {
    if (bytes.length == 0) {
      return new IndexFile(2, List.of(), Map.of());
    }
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes, 0, bytes.length - idBytes);
      int version = in.getInt() == SIGNATURE ? in.getInt() : 0;
      if (version < 2 || version > 4) {
        throw unreadable("is damaged, or of an unknown version");
      }
      List<IndexEntry> entries = new ArrayList<>();
      String previous = "";
      for (int left = in.getInt(); left > 0; left--) {
        IndexEntry entry = readEntry(in, version, idBytes, previous);
        entries.add(entry);
        previous = entry.key;
      }
      Map<String, byte[]> extensions = readExtensions(in);
      byte[] link = extensions.remove("link");
      return new IndexFile(
          version, link == null ? entries : joined(entries, link, idBytes, gitDir), extensions);
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw unreadable("is damaged");
    }
  }

  byte[] toBytes(int idBytes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(entries.size() * 100);
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeInt(SIGNATURE);
    out.writeInt(version);
    out.writeInt(entries.size());
    String previous = "";
    for (IndexEntry entry : entries) {
      writeEntry(out, entry, previous);
      previous = entry.key;
    }
    for (Map.Entry<String, byte[]> extension : extensions.entrySet()) {
      out.writeBytes(extension.getKey());
      out.writeInt(extension.getValue().length);
      out.write(extension.getValue());
    }
    if (idBytes == 20) {
      SHA1 checksum = SHA1.newInstance().setDetectCollision(false);
      checksum.update(bytes.toByteArray());
      out.write(checksum.digest());
    } else {
      out.write(GitCliStore.newSha256().digest(bytes.toByteArray()));
    }
    return bytes.toByteArray();
  }

  /** The TREE extension without the ids that it remembers for some folders ("", "a/", "a/b/"). */
  static byte[] forget(byte[] cachedTrees, Collection<String> folders, int idBytes) {
    StringBuilder out = new StringBuilder();
    forget(ByteBuffer.wrap(cachedTrees), "", folders, idBytes, out);
    return out.toString().getBytes(ISO_8859_1);
  }

  private static void forget(
      ByteBuffer in, String parent, Collection<String> folders, int idBytes, StringBuilder out) {
    String name = until(in, '\0');
    String count = until(in, ' ');
    String subtrees = until(in, '\n');
    String id = new String(take(in, count.startsWith("-") ? 0 : idBytes), ISO_8859_1);
    String folder = name.isEmpty() ? "" : parent + name + "/";
    boolean stale = folders.contains(folder);
    out.append(name).append('\0').append(stale ? "-1" : count).append(' ');
    out.append(subtrees).append('\n').append(stale ? "" : id);
    for (int left = Integer.parseInt(subtrees); left > 0; left--) {
      forget(in, folder, folders, idBytes, out);
    }
  }

  private static IndexEntry readEntry(ByteBuffer in, int version, int idBytes, String previous) {
    int start = in.position();
    byte[] head = take(in, IndexEntry.STAT_BYTES + idBytes);
    int flags = in.getChar();
    int extended = (flags & IndexEntry.EXTENDED) != 0 ? in.getChar() : 0;
    if (version < 4) {
      String key = until(in, '\0');
      in.position(start + (in.position() - start + 7) / 8 * 8);
      return new IndexEntry(key, head, flags, extended);
    }
    int next = in.get();
    int dropped = next & 0x7F;
    while (next < 0) {
      next = in.get();
      dropped = (dropped + 1) << 7 | (next & 0x7F);
    }
    String key = previous.substring(0, previous.length() - dropped) + until(in, '\0');
    return new IndexEntry(key, head, flags, extended);
  }

  private void writeEntry(DataOutputStream out, IndexEntry entry, String previous)
      throws IOException {
    int start = out.size();
    String key = entry.key;
    int extended = entry.extendedFlags == 0 ? 0 : IndexEntry.EXTENDED;
    out.write(entry.head);
    out.writeShort(entry.flags | extended | Math.min(key.length(), IndexEntry.NAME_MASK));
    if (extended != 0) {
      out.writeShort(entry.extendedFlags);
    }
    int shared = 0;
    if (version == 4) {
      int most = Math.min(key.length(), previous.length());
      while (shared < most && key.charAt(shared) == previous.charAt(shared)) {
        shared++;
      }
      writeVarint(out, previous.length() - shared, 0);
    }
    out.write(key.substring(shared).getBytes(ISO_8859_1));
    out.write(new byte[version == 4 ? 1 : 8 - (out.size() - start) % 8]);
  }

  private static void writeVarint(DataOutputStream out, int value, int more) throws IOException {
    if (value > 0x7F) {
      writeVarint(out, (value >> 7) - 1, 0x80);
    }
    out.write((value & 0x7F) | more);
  }

  private static Map<String, byte[]> readExtensions(ByteBuffer in) {
    Map<String, byte[]> extensions = new LinkedHashMap<>();
    while (in.hasRemaining()) {
      String name = new String(take(in, 4), ISO_8859_1);
      byte[] data = take(in, in.getInt());
      if (KEPT.contains(name)) {
        extensions.put(name, data);
      } else if (name.charAt(0) < 'A' || name.charAt(0) > 'Z') {
        throw unreadable("needs the extension '" + name + "', which edith does not know");
      }
    }
    return extensions;
  }

  /** All entries of a split index. It is written back whole, and git splits it again. */
  private static List<IndexEntry> joined(
      List<IndexEntry> own, byte[] link, int idBytes, Path gitDir) throws IOException {
    String shared = HexFormat.of().formatHex(link, 0, idBytes);
    if (shared.equals("00".repeat(idBytes))) {
      return own;
    }
    byte[] sharedBytes = Files.readAllBytes(gitDir.resolve("sharedindex." + shared));
    List<IndexEntry> base = parse(sharedBytes, idBytes, gitDir).entries();
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(link, idBytes, link.length));
    EWAHCompressedBitmap deleted = new EWAHCompressedBitmap();
    EWAHCompressedBitmap replaced = new EWAHCompressedBitmap();
    if (in.available() > 0) {
      deleted.deserialize(in);
      replaced.deserialize(in);
    }
    List<IndexEntry> all = new ArrayList<>(base);
    int next = 0;
    for (int position : replaced.toArray()) {
      IndexEntry with = own.get(next++);
      String key = base.get(position).key;
      all.set(position, new IndexEntry(key, with.head, with.flags, with.extendedFlags));
    }
    int[] gone = deleted.toArray();
    for (int i = gone.length - 1; i >= 0; i--) {
      all.remove(gone[i]);
    }
    all.addAll(own.subList(next, own.size()));
    return all;
  }

  private static byte[] take(ByteBuffer in, int count) {
    if (count < 0 || count > in.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[count];
    in.get(bytes);
    return bytes;
  }

  private static String until(ByteBuffer in, char end) {
    int stop = in.position();
    while (in.get(stop) != end) {
      stop++;
    }
    String text = new String(take(in, stop - in.position()), ISO_8859_1);
    in.get();
    return text;
  }

  private static Problem unreadable(String why) {
    return new Problem(Problem.Kind.BLOCKED, "the repository's index " + why)
        .hint("See what 'git status' says.");
  }
}
