package dev.edith.edit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Draft;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded runs over generated input. -Dedith.rounds=N makes them long. */
class EditFuzzTest {
  private static final int ROUNDS = Integer.getInteger("edith.rounds", 5000);
  private static final String[] STARTS =
      "DIFF,INSERT,REMOVE,REPLACE,PREFIX,UNPREF,AFTER,BEFORE,~,+,+,BY,/,a,".split(",", -1);
  private static final String[] PIECES =
      (" | | | a| a|a|/|*| * | ** | ALL| ABOVE| BY | (|(|)|) |,| (2) | () |'|\"|'''|r'|#| #|\\|\\1"
              + "|\\n|.*|^|$|[|4|t|\t|\r|\u00a0|“|”|😀|\udc80|\\x|\\N{")
          .split("\\|");

  private final Random random = new Random(Long.getLong("edith.seed", 7));

  @Test
  void anyTextGivesAResultOrALocatedProblem() {
    int results = 0;
    for (int round = 0; round < ROUNDS * 4; round++) {
      String instructions =
          Stream.generate(() -> some(1, STARTS) + some(6, PIECES))
              .limit(1 + random.nextInt(3))
              .collect(Collectors.joining("\n"));
      try {
        Edits.apply(some(8, "a", "a\n", " ", "\n", "\r\n", "\udc80"), instructions);
        results++;
      } catch (Problem problem) {
        assertThat(problem.render()).as(instructions).startsWith("s:");
      } catch (RuntimeException bug) {
        throw new AssertionError(PythonStrings.quote(instructions), bug);
      }
    }
    assertThat(results).isGreaterThan(ROUNDS / 50);
  }

  @Test
  void linesMatchAsTheModelOfIndentPrefixBodyAndTailSays() {
    for (int round = 0; round < ROUNDS; round++) {
      String line = some(5, " ", " ", "\t", "#", "a");
      String prefix = some(2, " ", "\t", "#");
      String body = some(2, " ", "a");
      boolean exactIndent = random.nextBoolean();
      boolean star = random.nextBoolean();
      String tail = star || body.endsWith(" ") ? "" : "\\s*";
      String model = (exactIndent ? "()" : "(\\s*)") + prefix + "(" + body + tail + ")";
      Matcher match = Pattern.compile(model).matcher(line);
      String instruction =
          "UNPREF%s ('%s') '%s'%s".formatted(exactIndent ? "*" : "", prefix, body, star ? "*" : "");
      if (match.matches()) {
        assertThat(Edits.apply(line + "\n", instruction))
            .as(instruction)
            .isEqualTo(match.group(1) + match.group(2) + "\n");
      } else {
        assertThat(Edits.failure(line + "\n", instruction)).hasMessageContaining("matches no line");
      }
    }
  }

  @Test
  void replaceGivesTheSameTextUnderEitherLineEnding() {
    for (int round = 0; round < ROUNDS; round++) {
      String text = some(8, "a", "b", "\n");
      String old = "ab\n".charAt(random.nextInt(3)) + some(2, "a", "\n");
      String now = some(3, "x", "\n");
      if (text.contains(old) && text.contains("\n")) {
        String edit = "REPLACE ALL " + PythonStrings.quote(old) + " BY " + PythonStrings.quote(now);
        assertThat(Edits.apply(text, edit)).isEqualTo(text.replace(old, now));
        assertThat(Edits.apply(text.replace("\n", "\r\n"), edit))
            .isEqualTo(text.replace(old, now).replace("\n", "\r\n"));
      }
    }
  }

  /** A long section is searched through an index, and a short one is not. */
  @Test
  void aLongSectionDoesWhatItsInstructionsDoOneByOne() {
    String start =
        IntStream.range(0, 400)
            .mapToObj(n -> " ".repeat(n % 3) + "v" + n % 150 + "\n")
            .collect(Collectors.joining());
    String text = start;
    StringBuilder section = new StringBuilder();
    for (int round = 0; round < 300; round++) {
      List<String> lines = text.lines().toList();
      String line = lines.get(random.nextInt(lines.size())).strip();
      String form =
          round % 100 == 50
              ? some(1, "REPLACE %s BY a\\nb", "INSERT ALL %s\n+ v2")
              : some(1, "REMOVE %s", "INSERT %s\n+ v1", "PREFIX (x) %s", "DIFF %s\n~ v3");
      section.append(form.formatted(line)).append('\n');
      text = Edits.apply(text, form.formatted(line));
    }
    assertThat(Edits.apply(start, section.toString())).isEqualTo(text);
  }

  @Test
  void writtenSectionsMakeTheirSplicesWithoutAmbiguity() {
    String[] lines = {"a\n", "a\n", " a\n", "b\n", "c\n", "d\n", "e\n", "}\n", "\n"};
    for (int round = 0; round < ROUNDS; round++) {
      String text = "a\n".repeat(random.nextInt(2)) + some(14, lines) + "z\n";
      Lines wanted = Lines.of(text);
      List<Lines.Splice> splices = new ArrayList<>();
      for (int at = random.nextInt(wanted.size());
          at < wanted.size();
          at += 1 + random.nextInt(6)) {
        int end = Math.min(wanted.size(), at + random.nextInt(4));
        splices.add(new Lines.Splice(at, end, Lines.of(some(3, lines) + (end == at ? "n" : ""))));
        at = end;
      }
      String sections = new EditWriter("f", Lines.of(text)).write(splices);
      wanted.splice(splices);
      String made = text;
      for (String section : sections.substring("edit (f):".length()).split("edit \\(f\\):", -1)) {
        assertThat(Edits.draft(made, section).warnings()).as(text + sections).isEmpty();
        made = Edits.apply(made, section);
      }
      assertThat(made).as(text + sections).isEqualTo(wanted.toNormalText());
    }
  }

  @Test
  void theProbeVouchesForASectionOnlyIfItFitsCleanly() {
    String[] forms = {
      "AFTER %s",
      "BEFORE %s",
      "REMOVE %s",
      "REMOVE* %s",
      "REMOVE ALL %s",
      "DIFF %s\n~ a",
      "INSERT %s\n+ b",
      "REPLACE %s BY b",
      "AFTER/ (\\s*) %s"
    };
    int fitting = 0;
    for (int round = 0; round < ROUNDS; round++) {
      String text = some(9, "a\n", " a\n", "b\n", "c\n", "d\n");
      String section =
          Stream.generate(() -> some(1, forms).formatted(some(1, "a", "b", "c")))
              .limit(1 + random.nextInt(3))
              .collect(Collectors.joining("\n"));
      boolean clean;
      try {
        Draft draft = Edits.draft(text, section);
        clean = draft.warnings().isEmpty() && !draft.changes().isEmpty();
      } catch (Problem misfit) {
        clean = false;
      }
      if (new EditProbe(Edits.tree(text)).fit(Edits.parse(section)).isPresent()) {
        assertThat(clean).as(text + section).isTrue();
        fitting++;
      }
    }
    assertThat(fitting).isGreaterThan(ROUNDS / 20);
  }

  private String some(int most, String... pieces) {
    return Stream.generate(() -> pieces[random.nextInt(pieces.length)])
        .limit(most == 1 ? 1 : random.nextInt(most + 1))
        .collect(Collectors.joining());
  }
}
