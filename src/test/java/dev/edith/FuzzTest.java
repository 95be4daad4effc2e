package dev.edith;

import static dev.edith.testing.Folder.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Change;
import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.MemoryTree;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.patch.Case;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Patches;
import dev.edith.regex.PythonRegex;
import dev.edith.scenario.MutantGenerator;
import dev.edith.scenario.ScenarioParser;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.Printable;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/**
 * Any damage to good input gives a result, or a problem with a place. docs/contributing.md says how
 * to run it for long.
 */
class FuzzTest {
  private static final String[] TOKENS =
      ("\n¦\n¦\r\n¦\r¦ ¦\t¦\0¦\udce9¦\ufeff¦\u00a0¦😀¦\"¦'¦'''¦\\¦#¦*¦/¦(¦)¦[¦]¦{¦}¦<¦>¦:¦::¦=¦,¦.¦..¦-¦+¦?¦|"
              + "¦0¦1¦-1¦999999999¦99999999999¦@@¦\\1¦(?¦=?¦?=¦```¦EOF¦ALL ¦ BY ¦From ¦--- ¦\\ No newline\n")
          .split("¦");
  private static final Tree FILES =
      new MemoryTree(
          Map.of(TreePath.of("f"), new Entry.File(Utf8.encode("x\n  x=1\r\n\n# a\na"), 0644)));

  private record Input(String text, Tree files) {}

  @Property(seed = "1")
  void patches(@ForAll("patch") Input input) {
    survives(
        () -> {
          for (Patch patch : Patches.parse(Source.of("in", input.text()), false)) {
            for (Patch.Part part : patch.parts()) {
              if (part instanceof Patch.Edit edit) {
                apply(edit.change(), input.files(), edit.at());
              }
            }
          }
        });
  }

  @Property(seed = "2")
  void scenarios(@ForAll("scenario") String text) {
    Path file = Path.of("scenarios/in").toAbsolutePath();
    survives(
        () -> {
          for (Step step :
              new ScenarioParser(file.getParent(), MutantGenerator.NONE)
                  .parse(Source.of("in", text), file)
                  .steps()) {
            if (step instanceof Step.Temporary temporary) {
              apply(temporary.change(), FILES, step.at());
            } else if (step instanceof Step.Lasting lasting) {
              apply(lasting.change(), FILES, step.at());
            }
          }
        });
  }

  @Property(seed = "3")
  void regularExpressions(@ForAll("pattern") String pattern) {
    survives(
        () -> PythonRegex.compile(pattern, new Location("in", 1, 1, pattern)).search("ab1 é\n"));
  }

  @Property(seed = "4", tries = 300)
  void sourcesToMutate(@ForAll("source") String text, @ForAll("extension") String extension) {
    Language language = Language.of("f." + extension, "").orElseThrow();
    assertThat(language.mutations(text, SkipList.NONE).mutations())
        .noneMatch(mutation -> mutation.applyTo(text).equals(text));
    assertThat(language.isSameCode(text, "x\n" + text)).isFalse();
  }

  @Provide
  Arbitrary<Input> patch() {
    return Arbitraries.of(Case.all().toList())
        .flatMap(
            each -> damaged(Stream.of(each.patch())).map(text -> new Input(text, each.before())));
  }

  @Provide
  Arbitrary<String> scenario() {
    Stream<String> edits =
        read("src/test/resources/dev/edith/edit", "results.csv")
            .flatMap(String::lines)
            .filter(line -> line.contains("¦"))
            .map(
                line ->
                    "edit (f):\n"
                        + line.split("¦")[1].replace("`", "").replace('⏎', '\n').replace('·', ' '));
    Stream<String> paragraphs =
        read("scenarios", ".scenario").flatMap(text -> Stream.of(text.split("\n\n")));
    return damaged(Stream.concat(edits, paragraphs).map(text -> "command: true\n" + text + "\n"));
  }

  @Provide
  Arbitrary<String> pattern() {
    return damaged(
        Stream.of(
            "(?i)(?P<n>[^\\d\\-a-c]{1,2}?)(?P=n)|\\bx*+$",
            "(?x) (?<!a|b) (?>\\x41\\u00e9\\N{DIGIT ONE}) # c\n(?s-i:.)\\Z",
            "(?a)^(a)(?#c)(?=\\1\\0)[\\]\\w]{,3}"));
  }

  @Provide
  Arbitrary<String> source() {
    return damaged(read("src/test/resources/dev/edith/mutate/syntax", ".input"));
  }

  @Provide
  Arbitrary<String> extension() {
    return Arbitraries.of("c cpp java kt cs js ts tsx go rs py rb sh php scala swift".split(" "));
  }

  private static void apply(Change change, Tree files, Location at) {
    try {
      Diffs.unified(Draft.of(files, change).changes());
    } catch (Problem problem) {
      // As the runner does, for a change that names no place of its own.
      throw problem.at(at);
    }
  }

  private static void survives(Runnable reading) {
    try {
      reading.run();
    } catch (Problem problem) {
      assertThat(problem.render())
          .matches("(?s).*:\\d+:\\d+: .*")
          .isEqualTo(Printable.text(problem.render()));
      assertThat(problem.location()).isNotNull();
    }
  }

  /** A sample with a few stretches cut, repeated or replaced by tokens. */
  private static Arbitrary<String> damaged(Stream<String> samples) {
    Arbitrary<Long> cuts = Arbitraries.randomValue(Random::nextLong);
    return Combinators.combine(
            Arbitraries.of(samples.toList()), cuts.list().ofMinSize(1).ofMaxSize(4))
        .as(
            (sample, seeds) -> {
              StringBuilder text = new StringBuilder(sample);
              seeds.forEach(seed -> damage(text, new Random(seed + Long.getLong("edith.seed", 0))));
              return Utf8.decode(Utf8.encode(text.toString()));
            });
  }

  private static void damage(StringBuilder text, Random random) {
    int from = random.nextInt(text.length() + 1);
    int to = Math.min(text.length(), from + random.nextInt(random.nextBoolean() ? 3 : 40));
    switch (random.nextInt(4)) {
      case 0 -> text.delete(from, to);
      case 1 -> text.insert(random.nextInt(text.length() + 1), text.substring(from, to));
      default -> text.replace(from, Math.min(to, from + 1), TOKENS[random.nextInt(TOKENS.length)]);
    }
  }

  private static Stream<String> read(String folder, String suffix) {
    try (Stream<Path> files = unchecked(() -> Files.walk(Path.of(folder)))) {
      return files
          .filter(file -> file.toString().endsWith(suffix))
          .sorted()
          .map(file -> unchecked(() -> Files.readString(file)))
          .toList()
          .stream();
    }
  }
}
