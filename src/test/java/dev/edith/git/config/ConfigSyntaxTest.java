package dev.edith.git.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigSyntaxTest {
  private static final String CONFIG =
      """
      \uFEFF# comment
      [User] Name = "  Two  " words ; comment\r
      \temail=a\\
        b\\t\\"#c
      [a "Sub \\"x\\".y"]
      bare
      empty =
      [Old.Style]
      k-1 = "a#b;c\\n"
      """;

  @Test
  void theConfigurationSyntaxIsGits(@TempDir Path temporary) {
    Folder folder = Folder.in(temporary);
    String listed =
        ConfigSyntax.parse("f", CONFIG).stream()
            .map(each -> each.key() + (each.value() == null ? "" : "\n" + each.value()) + "\0")
            .collect(Collectors.joining());
    folder.write("f", CONFIG);
    assertThat(listed).isEqualTo(folder.run("git", "config", "-f", "f", "-lz").expect(0).out());
  }

  @Test
  void damagedConfigurationIsAProblemThatNamesTheFile() {
    var random = new Random(2);
    for (int round = 0; round < 2000; round++) {
      var text = new StringBuilder(CONFIG.substring(0, 1 + random.nextInt(CONFIG.length())));
      text.setCharAt(random.nextInt(text.length()), "\n\"\\[]=# ".charAt(random.nextInt(8)));
      try {
        assertThat(ConfigSyntax.parse("f", text.toString())).allMatch(s -> s.key().contains("."));
      } catch (Problem problem) {
        assertThat(problem).hasMessageMatching("line \\d+ of f is not valid");
      }
    }
  }
}
