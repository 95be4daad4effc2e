package dev.edith.runner.schemata;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.SkipList;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SwitchedTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GO   | package p; func f(x0 int) int | x%d := x%d + 2; if x%1$d > 9 { return 1 }",
        "RUST | fn f(x0: u32) -> u32          | let x%d = x%d + 2; if x%1$d > 9 { return 1; }",
        "C    | int f(int x0)                 | int x%d = x%d + 2; if (x%1$d > 9) return 1;",
        "CPP  | int f(int x0)                 | int x%d = x%d + 2; if (x%1$d > 9) return 1;"
      })
  void aLongFunctionGrowsLinearly(Language language, String head, String line) {
    List<Integer> sizes = new ArrayList<>();
    for (int lines : List.of(100, 400)) {
      StringBuilder text = new StringBuilder(head + " {\n");
      for (int i = 0; i < lines; i++) {
        text.append(line.formatted(i + 1, i)).append('\n');
      }
      sizes.add(switched(language, text + "return 0;\n}\n").length());
    }
    assertThat(sizes.get(1)).isLessThan(sizes.get(0) * 4);
  }

  @Test
  void rustKeepsItsLinesAndItsStrings() {
    String text =
        """
        fn f(n: u8) -> String {
            join(n + 1, // a comment
                "a
        b\\
              c", r#"d"
        \\e"#)
        }
        fn last() {}
        """;
    List<String> lines = switched(Language.RUST, text).lines().toList();
    assertThat(lines.get(7)).isEqualTo("fn last() {}");
    assertThat(lines.get(5)).containsPattern("n - 1, +\\Q\"a\\nbc\", \"d\\\"\\n\\\\e\")\\E");
  }

  @Test
  void aClassWithAMacroBeforeItsNameIsNoFunction() {
    String text = "class API Box {\npublic:\n  int size() { return 2; }\n  int most = 3;\n};\n";
    SourceSites file = sites(Language.CPP, text);
    assertThat(List.of(text.indexOf('2'), text.indexOf('3')))
        .extracting(at -> file.sitesFor(new Replacement(file, at, at + 1, "0", false)).size())
        .containsExactly(1, 0);
  }

  private static SourceSites sites(Language language, String text) {
    Entry.File source = new Entry.File(Utf8.encode(text), Entry.File.PLAIN);
    return new SourceSites(TreePath.of("a"), source, language, 0, 2);
  }

  /** With all its mutants, each of which must have a site. */
  private static String switched(Language language, String text) {
    SourceSites file = sites(language, text);
    List<Arm> arms = new ArrayList<>();
    for (Mutation each : language.mutations(text, SkipList.NONE).mutations()) {
      Replacement change = file.replacement(each);
      assertThat(file.sitesFor(change)).as(each.description()).isNotEmpty();
      arms.add(change.arms().findFirst().orElseThrow());
    }
    return new SwitchedText(file, arms, new SwitchedText.Support(Path.of("/s"), 9), false).text();
  }
}
