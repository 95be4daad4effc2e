package dev.edith.runner.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.TreePath;
import dev.edith.runner.junit.model.JvmLog;
import dev.edith.runner.junit.model.SourceFinder;
import dev.edith.runner.junit.model.TestNames;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JUnitFrameworkTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "/** Not an interface here. */ class A {}",
        "enum A { ONE, TWO }",
        "enum A { ONE; void f() {} }",
        "record A(int x) {}",
        "// a class of things\n@SuppressWarnings(\"enum x\") interface A { void f(); }"
      })
  void aBrokenSourceCompilesAndFailsToLoad(String source, @TempDir Path folder) throws IOException {
    byte[] broken = new JUnitFramework(false).broken(TreePath.of("A.java"), Utf8.encode(source));
    Path file = Files.write(folder.resolve("A.java"), broken);

    ToolProvider javac = ToolProvider.findFirst("javac").orElseThrow();
    assertThat(
            javac.run(
                System.out,
                System.err,
                "-cp",
                folder.toString(),
                "-Xlint:all",
                "-Werror",
                file.toString()))
        .isZero();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      assertThatThrownBy(() -> Class.forName("A", true, loader))
          .isInstanceOf(ExceptionInInitializerError.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/p/b/target/classes, q/Util, /p/b/src/main/java/q/Util.java",
    "/p/a/target/classes, q/Util, /p/a/src/main/java/q/Util.java",
    "/p/a/build/classes/java/test, q/Util, /p/a/src/test/java/q/Util.java",
    "/p/a/target/classes, r/Util$1, /p/a/src/main/java/r/Util.java"
  })
  void findsTheSourceAmongThoseOfOneName(String folder, String name, String source) {
    SourceFinder finder =
        SourceFinder.of(
            List.of(
                "/p/a/src/main/java/q/Util.java",
                "/p/a/src/test/java/q/Util.java",
                "/p/a/src/main/java/r/Util.java",
                "/p/b/src/main/java/q/Util.java"));

    assertThat(finder.find(folder, name, "Util.java")).isEqualTo(source);
  }

  @ParameterizedTest
  @CsvSource({"shop/UtilKt, Util.kt", "shop/cart/UtilKt, cart/Util.kt", "UtilKt, loose/Util.kt"})
  void findsAKotlinSourceByItsPackageWhateverItsFolder(
      String name, String source, @TempDir Path top) throws IOException {
    Files.createDirectories(top.resolve("cart"));
    Files.createDirectories(top.resolve("loose"));
    List<Path> files =
        List.of(
            Files.writeString(top.resolve("Util.kt"), "\uFEFFpackage shop\r\n"),
            Files.writeString(top.resolve("cart/Util.kt"), "// A cart\npackage shop.`cart`;\n"),
            Files.writeString(top.resolve("loose/Util.kt"), "val answer = 42\n"));
    SourceFinder finder = SourceFinder.of(files.stream().map(Path::toString).toList());

    assertThat(finder.find("/classes", name, "Util.kt")).isEqualTo(top.resolve(source).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          mvn -q test                 | maven-surefire-plugin:test      | test             | true
          ./mvnw test                 | protobuf-maven-plugin:compile   | generate-sources | true
          mvn test                    | jacoco-maven-plugin:report      | test             | true
          mvn test                    | jacoco-maven-plugin:check       | test             | false
          mvn test                    | maven-checkstyle-plugin:check   | initialize       | false
          mvn test                    | maven-failsafe-plugin:integration-test | ''        | false
          mvn test                    | proguard-maven-plugin:proguard  | process-test-classes | true
          mvn test                    | forbiddenapis:testCheck         | process-test-classes | false
          mvn -fn test                | maven-surefire-plugin:test      | test             | false
          mvn test && ./lint          | maven-surefire-plugin:test      | test             | false
          make test                   | maven-surefire-plugin:test      | test             | false
          """)
  void tellsWhetherTheTestsAloneDecide(String command, String step, String phase, boolean alone) {
    var steps = List.of(new JvmLog.BuildStep(step, phase, 0, 0, false, 0));

    assertThat(
            BuildTools.otherWork(command, steps, Set.of()).isEmpty()
                && !BuildTools.ignoresFailures(command, steps))
        .isEqualTo(alone);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          adds[0: a(b)](a.SumTest) | a.SumTest#adds[0: a(b)]
          [engine:junit-jupiter]/[class:a.B]/[nested-class:C]/[method:adds()] | a.B$C#adds
          [engine:junit-jupiter]/[class:a.B]/[test-template:m(%5BLjava.lang.String;, a.C)]/[test-template-invocation:#2] | a.B#m(String[], C)[2]
          [engine:junit-vintage]/[runner:a.B]/[test:adds(a.B)] | a.B#adds
          [engine:junit-jupiter]/[class-template:a.B]/[class-template-invocation:#2]/[method:m()] | a.B[2]#m
          """)
  void namesATestByItsClassAndMethod(String id, String name) {
    TestNames names = new TestNames();

    assertThat(List.of(names.next(id), names.next(id))).containsExactly(name, name + " (2)");
  }
}
