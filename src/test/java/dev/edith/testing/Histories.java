package dev.edith.testing;

import static dev.edith.testing.Folder.unchecked;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes random commits with real git: odd names, line ends, binaries, links, renames and modes. */
public final class Histories {
  private static final String[] NAMES = {
    "a",
    "b.txt",
    "d/c",
    "d/e/f",
    "a b",
    " lead",
    "é/ü.py",
    "q\"uote",
    "back\\slash",
    "tab\tbed",
    "-dash",
    "#hash",
    "a/b",
    "x, (y)",
    "日本"
  };
  private static final String[] LINES = {
    "",
    "",
    "}",
    "}",
    "  return 0;",
    "\treturn 0;",
    "x = 1  # why",
    "# comment",
    "end  ",
    ".",
    "..",
    "END",
    "EOF",
    "-- ",
    "---",
    "+++ b/x",
    "@@ -1 +1 @@",
    "*** End Patch",
    "=== end ===",
    "From me",
    "keys=a|b",
    "\"quoted\"",
    "* (4) x",
    "a\\b",
    "“é”\u00a0",
    "caf\udce9",
    "pass: x",
    "ALL",
    "+ y"
  };
  private static final String[] AUTHORS = {"Build Bot", "Böt, Jr. \"2\" X", "ボット"};
  private static final String[] MESSAGES = {
    "Plain",
    "[tag] Füße: ünd 日本語 " + "long ".repeat(20) + "subject",
    "Body\n\n# kept\n\n  indented",
    "Ruled\n\nabove\n---\nbelow",
    "Fields\n\nauthor: nobody\nFrom here on\nLP1"
  };

  private final Folder repo;
  private final Random random;
  private final boolean textOnly;
  private final List<String> files = new ArrayList<>();

  /**
   * With {@code textOnly}, files are only made and edited, have unpadded names, and end in a line
   * feed.
   */
  public Histories(Folder repo, long seed, boolean textOnly) {
    this.repo = repo;
    this.random = new Random(seed);
    this.textOnly = textOnly;
  }

  /** One commit, which changes something. */
  public void commit() {
    do {
      for (int i = random.nextInt(3); i >= 0; i--) {
        unchecked(this::change);
      }
      repo.git("add", "-A");
    } while (repo.git("status", "--porcelain").isEmpty());
    String date = "--date=" + (1_700_000_000 + random.nextInt(9999)) + pick(" +0530", " -0800");
    repo.git(
        "commit",
        "-q",
        "-m",
        pick(MESSAGES),
        date,
        "--author=" + pick(AUTHORS) + " <b@example.org>");
  }

  private Object change() throws IOException {
    String name = textOnly ? pick(NAMES).strip() : pick(NAMES);
    if (files.stream()
        .noneMatch(f -> (f + "/").startsWith(name + "/") || name.startsWith(f + "/"))) {
      return create(name);
    }
    String old = files.get(random.nextInt(files.size()));
    Path file = repo.path.resolve(old);
    int choice = textOnly ? 2 : random.nextInt(8);
    if (choice == 0 || Files.isSymbolicLink(file)) {
      files.remove(old);
      return Files.deleteIfExists(file);
    }
    if (choice == 1) {
      return file.toFile().setExecutable(random.nextBoolean(), false);
    }
    var lines = new ArrayList<>(List.of(repo.read(old).split("(?<=\n)")));
    for (int i = random.nextInt(4); i >= 0; i--) {
      int at = random.nextInt(lines.size() + 1);
      lines.subList(at, Math.min(lines.size(), at + random.nextInt(3))).clear();
      lines.add(at, text(3, repo.read(old).contains("\r\n") ? "\r\n" : "\n"));
    }
    return repo.write(old, String.join("", lines));
  }

  private Object create(String name) throws IOException {
    Path file = repo.path.resolve(name);
    Files.createDirectories(file.getParent());
    // An empty folder may be left in its place.
    Files.deleteIfExists(file);
    files.add(name);
    int choice = textOnly ? 7 : random.nextInt(8);
    if (choice == 0 && files.size() > 1) {
      return Files.move(repo.path.resolve(files.remove(0)), file);
    }
    return switch (choice) {
      case 1 -> repo.link(name, pick("nowhere", "../else where"));
      case 2 -> repo.write(name, "\0" + text(30, "\n"));
      case 3 -> repo.write(name, pick("", "\ufeff") + text(9, "\r\n"));
      case 4 -> repo.write(name, pick("", text(9, "\n") + "cut"));
      default -> repo.write(name, "first\n" + text(30, "\n"));
    };
  }

  private String text(int most, String ending) {
    return Stream.generate(
            () -> (random.nextBoolean() ? pick(LINES) : "n" + random.nextInt(99)) + ending)
        .limit(random.nextInt(most + 1))
        .collect(Collectors.joining());
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
