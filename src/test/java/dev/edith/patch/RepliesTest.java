package dev.edith.patch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.MemoryTree;
import dev.edith.change.Metadata;
import dev.edith.change.TreePath;
import dev.edith.patch.reader.Patches;
import dev.edith.patch.writer.EnvelopeWriter;
import dev.edith.patch.writer.Lp1Writer;
import dev.edith.patch.writer.SearchReplaceWriter;
import dev.edith.patch.writer.XgitWriter;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Seeded replies in every format land whole or not at all, and never twice. -Dedith.rounds=N makes
 * them many.
 */
class RepliesTest {
  private static final int ROUNDS = Integer.getInteger("edith.rounds", 150);

  /** Lines that a reader could take for Markdown or for part of a patch. Each # is made unique. */
  private static final List<String> LINES =
      List.of(
          "call(#)",
          "    return #",
          "\tx = #;",
          " * note #",
          "- item #",
          "+ more #",
          "```",
          "```sh",
          "",
          "-- #",
          "Text #.");

  enum Form {
    DIFF(changes -> Diffs.unified(changes).replaceAll("(?m)^diff --git .*\n", "")),
    NUMBERLESS(changes -> Diffs.unified(changes).replaceAll("(?m)^@@ .*", "@@ ... @@")),
    ENVELOPE(EnvelopeWriter::write),
    SEARCH_REPLACE(SearchReplaceWriter::write),
    LP1(changes -> Lp1Writer.write(changes, Metadata.NONE)),
    XGIT(XgitWriter::write);

    final Function<List<FileChange>, String> writer;

    Form(Function<List<FileChange>, String> writer) {
      this.writer = writer;
    }

    /** Whether each line of content has a prefix, so that any other line is known to be damage. */
    boolean isPrefixed() {
      return compareTo(ENVELOPE) <= 0;
    }
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedReplyLandsWholeOrIsRefused(Form form) {
    Random random = new Random(Long.getLong("edith.seed", 1));
    int landed = 0;
    int refused = 0;
    for (int round = 0; round < ROUNDS; round++) {
      List<FileChange> changes = changes(random);
      List<String> clean = reply(form, changes, random);
      assertThat(apply(clean, changes, false).changes())
          .as(String.join("\n", clean))
          .isEqualTo(changes);
      for (int i = 0; i < 8; i++) {
        List<String> reply = damaged(clean, form, random);
        try {
          assertThat(apply(reply, changes, false).changes())
              .as(String.join("\n", reply))
              .isEqualTo(changes);
          landed++;
        } catch (Problem problem) {
          assertThat(problem.location()).isNotNull();
          refused++;
        }
      }
    }
    assertThat(List.of(landed, refused)).allMatch(count -> count > ROUNDS / 10);
  }

  @ParameterizedTest
  @EnumSource
  void aReplyWithAPieceInAnotherFormLandsWholeOrIsRefused(Form form) {
    Random random = new Random(Long.getLong("edith.seed", 2));
    for (Form other : Form.values()) {
      List<FileChange> changes = changes(random);
      List<String> reply = reply(form, changes.subList(0, 1), random);
      reply.addAll(reply(other, changes.subList(1, changes.size()), random));
      boolean joins =
          form.compareTo(Form.LP1) < 0
              && (form == other || Math.max(form.ordinal(), other.ordinal()) == 1);
      if (joins) {
        assertThat(apply(reply, changes, false).changes()).isEqualTo(changes);
      } else {
        assertThat(catchThrowableOfType(Problem.class, () -> apply(reply, changes, false)))
            .hasMessageContaining("a second patch");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSecondRunChangesNothing(Form form) {
    Random random = new Random(Long.getLong("edith.seed", 3));
    for (int round = 0; round < ROUNDS; round++) {
      List<FileChange> changes = changes(random);
      List<String> reply = reply(form, changes, random);
      try {
        assertThat(apply(reply, changes, true).changes()).as(String.join("\n", reply)).isEmpty();
      } catch (Problem problem) {
        // Without the record of landed patches, only a diff's numbers prove it for every hunk.
        assertThat(problem.isAlreadyApplied() || form != Form.DIFF)
            .as(problem.render() + "\n" + String.join("\n", reply))
            .isTrue();
      }
    }
  }

  /** A cut between two fences leaves a whole reply, which nothing could tell from a shorter one. */
  @ParameterizedTest
  @EnumSource
  void aReplyThatIsCutInsideAFenceIsRefused(Form form) {
    Random random = new Random(Long.getLong("edith.seed", 4));
    for (int round = 0; round < ROUNDS / 10; round++) {
      List<FileChange> changes = changes(random);
      List<String> reply = new ArrayList<>(List.of("<think>", "A first try:"));
      reply.addAll(reply(form, changes.stream().map(FileChange::inverse).toList(), random));
      reply.add("</think>");
      for (List<FileChange> piece : pieces(form, changes, true)) {
        List<String> fenced = fenced(form, piece, "").lines().toList();
        for (int cut = 1; cut < fenced.size(); cut++) {
          List<String> start = Stream.concat(reply.stream(), fenced.stream().limit(cut)).toList();
          assertThat(catchThrowableOfType(Problem.class, () -> apply(start, changes, false)))
              .as(String.join("\n", start))
              .isNotNull();
        }
        reply.addAll(fenced);
        reply.add("");
      }
      assertThat(apply(reply, changes, false).changes()).isEqualTo(changes);
    }
  }

  /** The files are twins, so a block that went by the wrong name would fit. */
  @ParameterizedTest
  @EnumSource
  void proseInAnyOrderLandsWholeOrIsRefused(Form form) {
    Random random = new Random(Long.getLong("edith.seed", 5));
    List<String> prose =
        new ArrayList<>(
            List.of(
                "Now in `src/f1.md`:",
                "### src/f2.md",
                "- a point",
                "Unlike f2.md, it is short.",
                "Then:",
                "That is all.",
                "",
                ""));
    int landed = 0;
    for (int round = 0; round < ROUNDS; round++) {
      FileChange first = changes(random).get(0);
      List<FileChange> changes =
          List.of(first, new FileChange(TreePath.of("src/f2.md"), first.before(), first.after()));
      List<String> reply = new ArrayList<>();
      for (List<FileChange> piece : pieces(form, changes, true)) {
        Collections.shuffle(prose, random);
        reply.addAll(prose.subList(0, 4));
        reply.add("");
        reply.addAll(fenced(form, piece, "").lines().toList());
      }
      try {
        assertThat(apply(reply, changes, false).changes())
            .as(String.join("\n", reply))
            .isEqualTo(changes);
        landed++;
      } catch (Problem problem) {
        assertThat(problem.location()).isNotNull();
      }
    }
    assertThat(landed).isGreaterThan(ROUNDS / 3);
  }

  private static List<List<FileChange>> pieces(Form form, List<FileChange> changes, boolean apart) {
    return apart && form.compareTo(Form.LP1) < 0
        ? changes.stream().map(List::of).toList()
        : List.of(changes);
  }

  private static String fenced(Form form, List<FileChange> piece, String language) {
    return "```" + language + "\n" + form.writer.apply(piece) + "```\n";
  }

  /** Two or three files, in each of which a line is replaced, and others come or go. */
  private static List<FileChange> changes(Random random) {
    List<FileChange> changes = new ArrayList<>();
    for (int file = 2 + random.nextInt(2); file > 0; file--) {
      StringBuilder before = new StringBuilder();
      StringBuilder after = new StringBuilder();
      for (int place = 0; place < 3; place++) {
        String context =
            line(random, true) + line(random, false) + line(random, false) + line(random, true);
        int kind = place == 0 ? 0 : random.nextInt(3);
        before.append(context).append(kind == 1 ? "" : line(random, true));
        after.append(context).append(kind == 2 ? "" : line(random, true));
      }
      // With both kinds of indentation in a file, a loose match converts neither.
      String end = line(random, true) + "\ttab\n    spaces\n";
      changes.add(
          0,
          new FileChange(
              TreePath.of("src/f" + file + ".md"), file(before + end), file(after + end)));
    }
    return changes;
  }

  private static String line(Random random, boolean unique) {
    String line = LINES.get(random.nextInt(LINES.size()));
    return unique && !line.contains("#")
        ? line(random, true)
        : line.replace("#", "n" + random.nextInt(1 << 30)) + "\n";
  }

  private static Entry file(String text) {
    return new Entry.File(Utf8.encode(text), Entry.File.PLAIN);
  }

  /** A fence for each file if the format allows that, among prose. */
  private static List<String> reply(Form form, List<FileChange> changes, Random random) {
    boolean apart = form.compareTo(Form.LP1) < 0 && random.nextBoolean();
    String language = form.isPrefixed() && random.nextBoolean() ? "diff" : "";
    StringBuilder text = new StringBuilder("Here is the change:\n\n");
    for (List<FileChange> piece : pieces(form, changes, apart)) {
      text.append(fenced(form, piece, language));
      text.append(random.nextBoolean() ? "\n- That is one part.\n\n" : "\nSo much for that.\n");
    }
    return new ArrayList<>(text.toString().lines().toList());
  }

  private static List<String> damaged(List<String> clean, Form form, Random random) {
    List<String> reply = new ArrayList<>(clean);
    int at = random.nextInt(reply.size());
    switch (form.isPrefixed() ? random.nextInt(9) : random.nextInt(3)) {
      case 0 -> remove(reply, random, "```(diff)?|[<=>*]{3}.*|END|LP1", form);
      case 1 -> reply.replaceAll(line -> line.isEmpty() ? line : "   " + line);
      case 2 -> reply.replaceAll(line -> line.stripTrailing() + "\r");
      case 3 -> reply.replaceAll(line -> line.startsWith(" ```") ? line.substring(1) : line);
      case 4 -> reply.set(at, reply.get(at).replaceFirst("^ (?![-+])", ""));
      case 5 -> reply.add(at, random.nextBoolean() ? "..." : "```");
      case 6 ->
          reply.addAll(
              at,
              List.of(
                  "```", "", "And further down:", "", random.nextBoolean() ? "```diff" : "```"));
      case 7 ->
          reply.replaceAll(
              line -> line.replaceFirst("^(@@ -\\d+),\\d+", "$1," + (1 + random.nextInt(20))));
      default -> {
        reply
            .subList(at, reply.size())
            .removeIf(
                line ->
                    line.matches("(diff --git|--- a/|\\+\\+\\+ b/|@@|\\*\\*\\* (Begin|Update)).*"));
      }
    }
    return reply;
  }

  private static void remove(List<String> reply, Random random, String pattern, Form form) {
    // Without prefixes, a fence may be content.
    List<Integer> frames =
        IntStream.range(0, reply.size())
            .filter(
                i ->
                    reply.get(i).matches(pattern)
                        && (form.isPrefixed() || !reply.get(i).startsWith("`")))
            .boxed()
            .toList();
    reply.remove((int) frames.get(random.nextInt(frames.size())));
  }

  private static Draft apply(List<String> reply, List<FileChange> changes, boolean again) {
    Map<TreePath, Entry> files = new HashMap<>();
    changes.forEach(change -> files.put(change.path(), again ? change.after() : change.before()));
    Draft draft = new Draft(new MemoryTree(files));
    PatchOptions options = PatchOptions.of(false, true);
    for (Patch.Part part :
        Patches.parse(Source.of("reply", String.join("\n", reply) + "\n"), options)
            .get(0)
            .parts()) {
      ((Patch.Edit) part).change().applyTo(draft);
    }
    return draft;
  }
}
