package dev.edith.git.commit;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.FolderTree;
import dev.edith.change.Modes;
import dev.edith.change.TreePath;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/**
 * All that it takes to undo or complete a transaction. docs/apply.md describes the format, which
 * later versions must go on reading.
 *
 * @param token marks the transaction's locks and temporary files
 * @param base the commit that HEAD was at, {@link #UNBORN} or {@link #NO_COMMIT}
 * @param moves the first of them decides whether the transaction has happened
 */
record Journal(String token, String base, DiskEdits edits, List<RefMove> moves) {
  static final String UNBORN = "unborn";
  static final String NO_COMMIT = "no-commit";

  private static final String HEADER = "edith journal 1";
  private static final String NONE = "-";

  static Path file(Repo repo) {
    return repo.layout().own().resolve("journal");
  }

  static String newToken() {
    return Long.toHexString(System.currentTimeMillis()) + Long.toHexString(System.nanoTime());
  }

  boolean commits() {
    return !base.equals(NO_COMMIT);
  }

  DiskWriter writer(Repo repo) {
    return new DiskWriter(new FolderTree(repo.root()), edits, token, TransactionDir.location(repo));
  }

  /** Once this returns, the journal is on the disk. It is never there in part. */
  void save(Repo repo) throws IOException {
    Path prepared = TransactionDir.of(repo).resolve("journal");
    // It holds the content of files that others may not be allowed to read.
    Files.setPosixFilePermissions(Files.write(prepared, new byte[0]), Modes.permissions(0600));
    try (FileOutputStream file = new FileOutputStream(prepared.toFile())) {
      write(new BufferedOutputStream(file));
      file.getFD().sync();
    }
    Files.move(prepared, file(repo), ATOMIC_MOVE);
    try (FileChannel folder = FileChannel.open(repo.layout().own())) {
      folder.force(true);
    } catch (IOException e) {
      // Some file systems cannot sync a folder.
    }
  }

  void write(OutputStream out) throws IOException {
    out.write(Utf8.encode(HEADER + "\ntoken " + token + "\nbase " + base + "\n"));
    for (TreePath folder : edits.madeFolders()) {
      record(out, "mkdir", Utf8.encode(folder.toString()));
    }
    for (Map.Entry<TreePath, Integer> folder : edits.emptiedFolders().entrySet()) {
      String mode = Integer.toOctalString(folder.getValue());
      record(out, "rmdir " + mode, Utf8.encode(folder.getKey().toString()));
    }
    for (FileChange change : edits.files()) {
      record(out, "file", Utf8.encode(change.path().toString()));
      entry(out, "before ", change.before());
      entry(out, "after ", change.after());
    }
    for (RefMove move : moves) {
      String from = move.from().isEmpty() ? NONE : move.from();
      record(out, "ref " + move.name() + " " + from + " " + move.to(), Utf8.encode(move.log()));
    }
    out.write(Utf8.encode("end\n"));
    out.flush();
  }

  static Journal read(Path file) throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      String header = line(in);
      if (!header.equals(HEADER) && header.startsWith("edith journal ")) {
        throw new Problem(Problem.Kind.BLOCKED, "a newer edith left the journal " + file)
            .hint("Run that version's 'edith apply' here, to settle it.");
      }
      try {
        require(header.equals(HEADER));
        return records(in);
      } catch (IllegalArgumentException | IndexOutOfBoundsException | Problem e) {
        throw new Problem(Problem.Kind.BLOCKED, "the journal " + file + " is damaged")
            .hint("Check the work tree with 'git status', then move the journal away.");
      }
    }
  }

  private static Journal records(InputStream in) throws IOException {
    String token = words(in, "token")[1];
    String base = words(in, "base")[1];
    require(
        token.matches("[0-9a-z]+") && (isId(base) || List.of(UNBORN, NO_COMMIT).contains(base)));
    DiskEdits edits = new DiskEdits();
    List<RefMove> moves = new ArrayList<>();
    for (String line = line(in); !line.equals("end"); line = line(in)) {
      String[] words = line.split(" ", -1);
      String text = Utf8.decode(payload(in, words));
      switch (words[0]) {
        case "mkdir" -> edits.madeFolders().add(TreePath.of(text));
        case "rmdir" -> edits.emptiedFolders().put(TreePath.of(text), Integer.valueOf(words[1], 8));
        case "file" -> {
          Entry before = entry(in, "before");
          edits.files().add(new FileChange(TreePath.of(text), before, entry(in, "after")));
        }
        case "ref" -> {
          require(words[1].equals("HEAD") || Repository.isValidRefName(words[1]));
          require((words[2].equals(NONE) || isId(words[2])) && isId(words[3]));
          moves.add(new RefMove(words[1], words[2].equals(NONE) ? "" : words[2], words[3], text));
        }
        default -> require(false);
      }
    }
    return new Journal(token, base, edits, moves);
  }

  private static void entry(OutputStream out, String side, @Nullable Entry entry)
      throws IOException {
    String kind = entry == null ? NONE : "link";
    kind = entry instanceof Entry.File file ? Integer.toOctalString(file.mode()) : kind;
    record(out, side + kind, entry == null ? new byte[0] : entry.bytes());
  }

  private static @Nullable Entry entry(InputStream in, String side) throws IOException {
    String[] words = words(in, side);
    byte[] bytes = payload(in, words);
    return switch (words[1]) {
      case NONE -> null;
      case "link" -> new Entry.Link(Utf8.decode(bytes));
      default -> new Entry.File(bytes, Integer.parseInt(words[1], 8));
    };
  }

  private static void record(OutputStream out, String words, byte[] payload) throws IOException {
    out.write(Utf8.encode(words + " " + payload.length + "\n"));
    out.write(payload);
    out.write('\n');
  }

  private static byte[] payload(InputStream in, String[] words) throws IOException {
    byte[] payload = in.readNBytes(Integer.parseInt(words[words.length - 1]));
    require(in.read() == '\n');
    return payload;
  }

  private static String[] words(InputStream in, String first) throws IOException {
    String[] words = line(in).split(" ", -1);
    require(words[0].equals(first));
    return words;
  }

  private static String line(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int c; (c = in.read()) != '\n'; line.write(c)) {
      if (c < 0) {
        return "";
      }
    }
    return Utf8.decode(line.toByteArray());
  }

  private static boolean isId(String text) {
    return text.matches("[0-9a-f]{40}|[0-9a-f]{64}");
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new IllegalArgumentException();
    }
  }
}
