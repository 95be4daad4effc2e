package dev.edith.mutate.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.testing.Folder;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NativeLibrariesTest {
  @ParameterizedTest
  @CsvSource({"Linux, amd64", "Linux, aarch64", "Mac OS X, x86_64", "Mac OS X, aarch64"})
  void eachPlatformHasItsLibrary(String os, String arch) throws IOException {
    assertThat(library(os, arch)).isNotEmpty();
  }

  @Test
  void anotherPlatformIsToldWhatToDo() {
    assertThatThrownBy(() -> NativeLibraries.resource("tree-sitter", "FreeBSD", "amd64"))
        .isInstanceOfSatisfying(
            Problem.class,
            problem ->
                assertThat(problem.render()).contains("FreeBSD for amd64", "Print a scenario"));
  }

  @Test
  void forMuslOnArmTheLoaderOfGlibcIsNotNeeded() throws IOException {
    byte[] library = library("Linux", "aarch64");
    assertThat(new String(library, StandardCharsets.ISO_8859_1)).contains("ld-linux");
    assertThat(new String(NativeLibraries.withoutGlibcLoader(library), StandardCharsets.ISO_8859_1))
        .hasSize(library.length)
        .doesNotContain("ld-linux");
  }

  @Test
  void theCacheStandsInForTheTemporaryFolderAndIsLeftEmpty(@TempDir Path temporary)
      throws IOException {
    Folder folder = Folder.in(temporary).write("a.py", "a + b\n").write("no-folder", "");
    Path cache = temporary.resolve("cache");
    String scenario =
        folder
            .run(
                "env",
                "XDG_CACHE_HOME=" + cache,
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=no-folder",
                "-cp",
                System.getProperty("java.class.path"),
                "dev.edith.cli.Main",
                "mutate",
                "a.py",
                "--command",
                "true")
            .expect(0)
            .out();
    assertThat(scenario).contains("+ becomes -");
    assertThat(cache).isEmptyDirectory();
  }

  private static byte[] library(String os, String arch) throws IOException {
    return IOUtils.resourceToByteArray("/" + NativeLibraries.resource("tree-sitter", os, arch));
  }
}
