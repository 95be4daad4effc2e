package dev.edith.regex;

import static dev.edith.regex.Substitution.AT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PythonRegexTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          \\b\\w+\\b          ¦ W            ¦ größe² x_1 ¦ W W
          \\d                 ¦ N            ¦ 4٤²        ¦ NN²
          (?a)\\w             ¦ W            ¦ aé         ¦ Wé
          (?i)[a-z]           ¦ L            ¦ \u212aİ1   ¦ LL1
          $                   ¦ !            ¦ a⏎         ¦ a!⏎!
          \\Z                 ¦ !            ¦ a⏎         ¦ a⏎!
          (?m)^               ¦ >            ¦ a⏎         ¦ >a⏎>
          |b                  ¦ -            ¦ ab         ¦ -a---
          o{,2}               ¦ 0            ¦ ooo        ¦ 000
          a{x}                ¦ y            ¦ a{x}       ¦ y
          (?x) a\\ b [ ] # no ¦ y            ¦ a b c      ¦ yc
          (?i:a)b             ¦ y            ¦ Ab AB      ¦ y AB
          a*+a                ¦ y            ¦ aaa        ¦ aaa
          (?>(a))b|ac         ¦ [\\1]        ¦ ac         ¦ []
          (?=(a)?)b           ¦ [\\1]        ¦ ab         ¦ a[]
          (?:(a)b)*ac         ¦ [\\1]        ¦ ac         ¦ []
          (?<=(?:a|b){2})c    ¦ y            ¦ abc ac     ¦ aby ac
          (?<=😀)a            ¦ y            ¦ 😀a        ¦ 😀y
          \\101\\N{DIGIT ONE} ¦ \\101\\-\\n  ¦ A1         ¦ A\\-⏎
          (?P<n>.)(?P=n)      ¦ \\g<n>\\1{2} ¦ aab        ¦ aa{2}b
          (?i)(𐐀)\\1          ¦ y            ¦ 𐐀𐐀 𐐀😀     ¦ y 𐐀😀
          \\udc80             ¦ y            ¦ 💀\udc80   ¦ 💀y
          """)
  void meansWhatItMeansToPython(String pattern, String replacement, String text, String result) {
    assertThat(new Substitution(pattern, replacement, text.replace('⏎', '\n')).result())
        .isEqualTo(result.replace('⏎', '\n'));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          ab(c         ¦ 3 ¦ never closed
          a)           ¦ 2 ¦ closes nothing
          a**          ¦ 3 ¦ repeats a repeat
          x\\p{L}      ¦ 2 ¦ no escape \\p
          (?<n>a)      ¦ 1 ¦ (?<name>
          a(?i)        ¦ 2 ¦ at its start
          x(?<=a+)     ¦ 2 ¦ fixed width
          (a)(?(1)b|c) ¦ 4 ¦ conditional group
          [ab-a]       ¦ 3 ¦ no range
          """)
  void pointsAtTheFault(String pattern, int column, String message) {
    Location at = new Location("s", 1, 5, "see " + pattern);
    Problem problem = catchThrowableOfType(Problem.class, () -> PythonRegex.compile(pattern, at));
    assertThat(problem.kind()).isEqualTo(Problem.Kind.SYNTAX);
    assertThat(problem).hasMessageContaining(message);
    assertThat(problem.location().column()).isEqualTo(4 + column);
  }

  @Test
  void multilineIsAnOption() {
    assertThat(PythonRegex.compile("^b$", AT).search("a\nb\nc")).isFalse();
    assertThat(PythonRegex.compile("^b$", AT, true).search("a\nb\nc")).isTrue();
  }

  @Test
  void holdsAGroupRepeatedAHundredThousandTimes() {
    String text = "<" + "ab".repeat(100_000) + ">";
    assertThat(new Substitution("<((a|x)(?:b|y))*>", "\\1", text).result()).isEqualTo("ab");
  }

  @Test
  void holdsAVeryLongPattern() {
    assertThat(new Substitution("a?b".repeat(20_000), "y", "b".repeat(20_000)).result())
        .isEqualTo("y");
  }

  @Test
  void refusesDeepNesting() {
    String pattern = "(".repeat(100_000);
    assertThat(catchThrowableOfType(Problem.class, () -> PythonRegex.compile(pattern, AT)))
        .hasMessageContaining("nest");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(a+)+\\1b", "(?:a{1,9}){1,60}b", "\\Z(|)…(?!)"})
  void stopsAtItsTimeLimit(String pattern) {
    String slow = pattern.replace("…", "(|)".repeat(60));
    PythonRegex.Search search =
        PythonRegex.compile(slow, AT).matchesIn("a".repeat(60)).within(Duration.ZERO);
    Problem problem = catchThrowableOfType(Problem.class, search::next);
    assertThat(problem).hasMessageContaining("time limit");
    assertThat(problem.kind()).isEqualTo(Problem.Kind.LIMIT);
    assertThat(problem.location()).isEqualTo(AT);
  }
}
