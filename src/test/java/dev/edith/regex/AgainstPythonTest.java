package dev.edith.regex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import dev.edith.text.Problem;
import dev.edith.text.PythonStrings;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares results and refusals with Python's. -Dedith.rounds=N makes it a long run. */
class AgainstPythonTest {
  private static final int ROUNDS = Integer.getInteger("edith.rounds", 6000);
  private static final String[] CHARACTERS =
      "a,a,a,b,b,c,A,k,K,\u212a,ß,ẞ,é,É,ı,İ,i,σ,ς,1,٣,²,_, , ,\n,\n,\r,\u00a0,\u001c,-,&,],😀,𐐀,𐐨,\udc80,\u0301"
          .split(",");
  private static final String[] ATOMS =
      ("a a a b b c . . \\w \\W \\d \\D \\s \\S [ab] [^a] [a-k] [^A-Z] [\\w-] [^\\W\\d] []a] [a&&b]"
              + " [[a] [à-ÿ] [\\s\\S] [😀-😎] \\n \\x41 \\u00e9 \\141 \\0 \\N{DIGIT\tONE} k ß İ σ 𐐀 😀"
              + " \udc80 [\udc80] \\- & ] } {")
          .split(" ");
  private static final String[] ANCHORS = {"^", "$", "\\A", "\\Z", "\\b", "\\B"};
  private static final String[] OPENERS =
      "( ( ( (?: (?: (?> (?= (?! (?<= (?<! (?i: (?s: (?m: (?x: (?-i:".split(" ");
  private static final String[] SOUP =
      ("a b 1 8 0 , ( ( ) ) [ ] ^ - \\ \\ { } * + ? | (? (?P< (?P= (?# > < = ! : i x u L n g"
              + " \\1 \\g< \\x \\N # \t \n . $ d Z z {1,2} {,} (a) (?P<n>b)")
          .split(" ");

  private final Random random = new Random(Long.getLong("edith.seed", 311));
  private int groups;

  @TempDir Path temporary;

  @Test
  void generatedPatternsMatchAlike() throws Exception {
    compare(this::generated);
  }

  @Test
  void jumbledSyntaxIsReadOrRefusedAlike() throws Exception {
    compare(
        () ->
            random.nextInt(4) == 0
                ? new Substitution("(a)(?P<n>b)?", some(SOUP, 4), "ab a")
                : new Substitution(some(SOUP, 7), "<\\g<0>>", "ab1 (a){1,2}\n[b-]^#8,"));
  }

  private void compare(Supplier<Substitution> generator) throws Exception {
    Path python = Tools.need("python3");
    List<Substitution> cases =
        Stream.generate(generator).filter(c -> !c.pattern().contains("(?(")).limit(ROUNDS).toList();
    Folder folder = Folder.in(temporary);
    folder.write(
        "cases",
        cases.stream()
            .map(c -> hex(c.pattern()) + "," + hex(c.replacement()) + "," + hex(c.text()) + "\n")
            .collect(Collectors.joining()));
    String oracle = Path.of(getClass().getResource("oracle.py").toURI()).toString();
    List<String> answers =
        folder.run(python.toString(), oracle, "cases").expect(0).out().lines().toList();
    assumeTrue(answers.get(0).matches("3 1[123] .*"), "needs Python 3.11 to 3.13");
    assertThat(answers).hasSize(cases.size() + 1);
    List<String> differences = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      String python3 = answers.get(i + 1);
      String ours = answer(cases.get(i));
      if (!python3.equals(ours) && !python3.equals("unknown")) {
        differences.add(PythonStrings.quote(cases.get(i) + shown(python3) + shown(ours)) + "\n");
      }
    }
    assertThat(differences).isEmpty();
  }

  private static String answer(Substitution substitution) {
    try {
      return "=" + hex(substitution.result());
    } catch (Problem problem) {
      return problem.kind() == Problem.Kind.SYNTAX ? "refused" : problem.getMessage();
    }
  }

  private Substitution generated() {
    groups = 0;
    String flags = pick("", "", "", "(?i)", "(?m)", "(?s)", "(?a)", "(?ai)", "(?x)");
    String pattern = flags + choice(3);
    StringBuilder replacement = new StringBuilder("<\\g<0>");
    for (int group = 1; group <= groups; group++) {
      replacement.append("|\\g<").append(group).append('>');
    }
    return new Substitution(pattern, replacement + ">", some(CHARACTERS, 9));
  }

  private String choice(int depth) {
    StringBuilder out = new StringBuilder();
    for (int i = random.nextInt(4); i > 0; i--) {
      out.append(item(depth));
    }
    return random.nextInt(4) == 0 ? out + "|" + choice(depth) : out.toString();
  }

  private String item(int depth) {
    int kind = random.nextInt(20);
    if (kind < 2) {
      return pick(ANCHORS);
    }
    String atom = pick(ATOMS).replace('\t', ' ');
    if (kind == 2 && groups > 0) {
      atom = "(?:\\" + (1 + random.nextInt(groups)) + ")";
    } else if (kind > 13 && depth > 0) {
      String opener = pick(OPENERS);
      groups += opener.equals("(") ? 1 : 0;
      atom = opener + choice(depth - 1) + ")";
    }
    String count = pick("*", "+", "?", "{2}", "{,2}", "{1,3}", "{2,}", "{0}");
    // A group that must repeat twice gets a character, for the manual lists empty rounds as unlike.
    String repeated = count.startsWith("{2") && atom.startsWith("(") ? "(?:" + atom + ".)" : atom;
    return random.nextInt(3) == 0 ? repeated + count + pick("", "", "", "?", "+") : atom;
  }

  private String some(String[] pieces, int most) {
    return Stream.generate(() -> pick(pieces))
        .limit(random.nextInt(most + 1))
        .collect(Collectors.joining());
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(Utf8.encode(text));
  }

  private static String shown(String answer) {
    return " → "
        + (answer.startsWith("=")
            ? Utf8.decode(HexFormat.of().parseHex(answer.substring(1)))
            : answer);
  }
}
