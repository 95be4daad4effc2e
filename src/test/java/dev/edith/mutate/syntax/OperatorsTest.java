package dev.edith.mutate.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.mutate.syntax.Language.FileMutations;
import dev.edith.text.Lines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds each NAME.EXTENSION.input against its .expected file, which lists every mutant with the
 * lines that it makes. With -Dedith.rewrite=true it writes those files instead, for you to review.
 */
class OperatorsTest {
  private static final Path CASES = Path.of("src/test/resources/dev/edith/mutate/syntax");

  static List<String> cases() throws IOException {
    try (Stream<Path> files = Files.list(CASES)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".input"))
          .map(name -> name.replace(".input", ""))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theMutantsAreThoseExpected(String name) throws IOException {
    String text = Files.readString(CASES.resolve(name + ".input"));
    Lines lines = Lines.of(text);
    StringBuilder listing = new StringBuilder();
    for (Mutation each : find(name, text).mutations()) {
      Lines.Splice splice = each.splice(lines);
      String range = splice.to() - splice.from() > 1 ? "-" + splice.to() : "";
      listing.append(
          (each.line() + 1) + range + " " + each.operator().word() + ": " + each.description());
      listing.append('\n');
      splice.lines().forEach(line -> listing.append("    ").append(line.strip()).append('\n'));
    }
    Path expected = CASES.resolve(name + ".expected");
    if (Boolean.getBoolean("edith.rewrite")) {
      Files.writeString(expected, listing);
    }
    assertThat(listing.toString()).isEqualTo(Files.readString(expected));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void everyMutantParsesAndMakesATextOfItsOwn(String name) throws IOException {
    String text = Files.readString(CASES.resolve(name + ".input"));
    List<String> texts =
        Stream.concat(
                Stream.of(text),
                find(name, text).mutations().stream().map(each -> each.applyTo(text)))
            .toList();
    assertThat(texts)
        .doesNotHaveDuplicates()
        .allSatisfy(each -> assertThat(find(name, each).unparsedLines()).isEmpty());
  }

  @ParameterizedTest
  @CsvSource({
    "c, nullish", "cpp, nullish", "cs,", "go, nullish", "java, nullish", "js,", "kt,", "php,",
    "py, nullish", "rb,", "rs, nullish", "scala, nullish jump", "sh, return", "swift,", "ts,",
        "tsx,"
  })
  void aLanguageHasEveryOperatorThatItsSyntaxAllows(String extension, String lacking)
      throws IOException {
    String name = "operators." + extension;
    String text = Files.readString(CASES.resolve(name + ".input"));
    List<Operator> made = find(name, text).mutations().stream().map(Mutation::operator).toList();
    // LanguageTest has the others, which depend on libraries more than on syntax.
    for (Operator operator : EnumSet.range(Operator.COMPARISON, Operator.NULLISH)) {
      boolean lacks = lacking != null && lacking.contains(operator.word());
      assertThat(made.contains(operator)).as(operator.word()).isEqualTo(!lacks);
    }
  }

  private static FileMutations find(String name, String text) {
    return Language.of(name, "").orElseThrow().mutations(text, SkipList.NONE);
  }
}
