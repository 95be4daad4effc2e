package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The release names all that it bundles, and carries each licence's text. */
class LicensesIT {
  private static final Pattern DEPENDENCY =
      Pattern.compile("(?s)<dependency>.*?<artifactId>(.*?)<.*?</dependency>");

  private Folder release;
  private String pom;

  @BeforeEach
  void unpack(@TempDir Path temporary) throws IOException {
    release = Folder.in(temporary);
    Release.unpackInto(release);
    pom = Files.readString(Path.of("pom.xml"));
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void everyBundledLibraryIsListed() throws IOException {
    List<String> declared =
        DEPENDENCY
            .matcher(pom)
            .results()
            .filter(match -> !match.group().matches("(?s).*<scope>(test|provided|import)<.*"))
            .map(match -> match.group(1))
            .toList();
    try (var jar = new ZipFile(release.path.resolve("lib/edith.jar").toFile())) {
      String names = String.join("\n", jar.stream().map(ZipEntry::getName).toList());
      List<String> shaded = found("META-INF/maven/.*/(.*)/pom.xml", names);
      for (List<String> libraries : List.of(declared, shaded)) {
        assertThat(libraries)
            .isNotEmpty()
            .allSatisfy(
                name -> assertThat(release.read("THIRD-PARTY.txt")).containsIgnoringCase(name));
      }
    }
  }

  @Test
  void everyListedTextIsThere() {
    assertThat(found("(licenses/\\S+)", release.read("THIRD-PARTY.txt")))
        .isNotEmpty()
        .allSatisfy(path -> release.run("grep", "-riq", "copyright", path).expect(0));
  }

  /** Another version may be built of other parts. */
  @Test
  void theViewersPartsAreThoseOfItsVersion() {
    String version = found(">mutation-testing-elements<.*\\s*<version>(.*)<", pom).get(0);
    assertThat(release.read("licenses/mutation-testing-elements.txt"))
        .contains("mutation-testing-elements " + version + ",");
  }
}
