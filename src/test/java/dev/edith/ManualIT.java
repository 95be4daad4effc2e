package dev.edith;

import static dev.edith.testing.Folder.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the examples of the manual, as docs/contributing.md describes, and follows its links. */
class ManualIT {
  private static final Pattern BLOCK =
      Pattern.compile("(?ms)^```(\\w+)(?: file=(\\S+))?\n(.*?)^```$");
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https:)([^)#]*)(?:#([^)]+))?\\)");
  private static final Pattern EXIT = Pattern.compile("# exit (\\d+)$");

  private static Path release;

  @BeforeAll
  static void install(@TempDir Path temporary) {
    release = Release.unpackInto(Folder.in(temporary));
  }

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      var pages = files.filter(file -> file.toString().endsWith(".md")).sorted().toList();
      return Stream.concat(Stream.of(Path.of("README.md")), pages.stream());
    }
  }

  static Stream<Path> pagesWithExamples() throws IOException {
    return pages().filter(page -> read(page).matches("(?s).*\n```(scenario|console).*"));
  }

  @ParameterizedTest
  @MethodSource("pagesWithExamples")
  void examplesWork(Path page, @TempDir Path temporary) {
    Folder repo = Folder.in(temporary).init().commit("Start");
    repo.environment.merge("PATH", release + "/bin", (old, own) -> own + ":" + old);
    for (Matcher block = BLOCK.matcher(read(page)); block.find(); ) {
      if (block.group(2) != null) {
        repo.write(block.group(2), block.group(3)).commit("Add " + block.group(2));
      } else if (block.group(1).equals("scenario")) {
        assertThat(repo.scenario(block.group(3)).expect(0).err()).isEmpty();
      } else if (block.group(1).equals("console")) {
        Stream.of(block.group(3).split("(?m)^\\$ ")).skip(1).forEach(step -> type(repo, step));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadSomewhere(Path page) {
    for (Matcher link = LINK.matcher(read(page)); link.find(); ) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(read(target).lines().filter(line -> line.startsWith("#")).map(ManualIT::anchor))
            .contains(link.group(2));
      }
    }
    assertThat(page.endsWith("README.md") || read(Path.of("README.md")).contains("(" + page + ")"))
        .as("the README lists it")
        .isTrue();
  }

  private static void type(Folder repo, String step) {
    List<String> lines = step.lines().toList();
    Matcher exit = EXIT.matcher(lines.get(0));
    Outcome outcome = repo.run("sh", "-c", "exec 2>&1; " + lines.get(0));
    outcome.expect(exit.find() ? Integer.parseInt(exit.group(1)) : 0);
    String wanted =
        lines.stream()
            .skip(1)
            .map(line -> "^" + Pattern.quote(line).replace("…", "\\E.*\\Q") + "$")
            .collect(Collectors.joining("(?s:.*?)"));
    assertThat(outcome.out()).as(lines.get(0)).containsPattern("(?m)" + wanted);
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-');
  }

  private static String read(Path page) {
    return unchecked(() -> Files.readString(page));
  }
}
