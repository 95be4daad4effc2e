package dev.edith.runner.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.runner.child.Message;
import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.runner.JUnitCore;

/**
 * What is particular to the JVM. Most tests call javac and JUnit 4, which costs far less than
 * Maven.
 */
@Tag("slow")
class JUnitRunnerTest {
  private static final String SUM =
      """
      package app;

      public class Sum {
        public static int of(int a, int b) {
          return a + b;
        }
      }
      """;

  private static final String SUM_MUTANTS =
      """
      edit (src/app/Sum.java):
          REPLACE a \\+ b BY a * b
      mutant: It multiplies.

      edit (src/app/Sum.java):
          REPLACE a \\+ b BY b + a
      mutant (survives): The order is reversed.
      """;

  private static final String BUILD = "build: $JDK/bin/javac -d out -cp $JUNIT src/app/*.java";
  private static final String COMMAND =
      "command: $JDK/bin/java -cp out:$JUNIT org.junit.runner.JUnitCore app.SumTest";

  private Folder work;

  @BeforeEach
  void makeProject(@TempDir Path temporary) {
    work = Folder.in(temporary);
    work.environment.put("JDK", System.getProperty("java.home"));
    work.environment.put("JUNIT", jar(JUnitCore.class) + ":" + jar(org.hamcrest.Matcher.class));
    // It saves CPU time, and shows that the probe keeps the user's value.
    work.environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    work.write("src/app/Sum.java", SUM);
  }

  @Test
  void judgesEachTrapOfAMavenProjectItself() throws IOException {
    Tools.need("mvn");
    Path scenario = Path.of("fixtures/java-traps/mutants.scenario").toAbsolutePath();

    work.edith("run", scenario.toString(), "--json", "../report.json").expect(0);

    assertThat(verdicts())
        .containsExactly(
            "killed by junit: traps.BillTest",
            "survived by junit",
            "unviable by junit",
            "unviable by junit",
            "killed by junit: traps.CounterTests",
            "killed by junit: traps.CounterTests",
            "survived by junit",
            "killed by junit: traps.MachineTest",
            "killed by junit: traps.MachineTest",
            "killed by junit: traps.MachineTest",
            "survived by junit",
            "timeout by junit: traps.MachineTest$Loops",
            "survived by junit",
            "survived by junit",
            "killed by junit: traps.BillTest",
            "survived by junit");
  }

  @Test
  void anAnonymousHeirOfAClassInAnotherFileStaysWarm() throws IOException {
    work.write("src/app/Base.java", "package app;\nclass Base { Base(int start) {} }\n")
        .write("src/app/Sum.java", SUM.replace("Sum {", "Sum { Base base = new Base(1) {};"));
    writeTest("assertEquals(5, Sum.of(2, 3));");

    run(BUILD.replace("javac", "javac -g"), COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  /** Each scenario says which of its mutants survive, and the audit asks the command too. */
  @ParameterizedTest
  @CsvSource({
    "java-plugins, mvn, killed survived killed command",
    "spring-lombok, mvn, killed killed survived unviable",
    "gradle-subprojects, gradle, killed killed killed survived",
    "kotlin-maven, mvn, killed survived unviable killed killed killed killed"
  })
  void staysWarmUnderEachKindOfBuild(String fixture, String tool, String expected)
      throws IOException {
    Tools.need(tool);
    Path scenario = Path.of("fixtures", fixture).toAbsolutePath();

    Outcome outcome =
        work.edith("run", scenario.toString(), "-j1", "--audit=1", "--json=../report.json")
            .expect(0);

    assertThat(verdicts())
        .map(
            verdict ->
                verdict.endsWith(" by command") ? "command" : verdict.replaceFirst(" .*", ""))
        .containsExactly(expected.split(" "));
    assertThat(outcome.err()).doesNotContain("needs the real build");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-cp app.jar:$JUNIT", "-p app.jar --add-modules app -cp $JUNIT"})
  void testsThatNeedTheJarGetOneWithTheMutantInIt(String paths) throws IOException {
    writeTest(
        "assertEquals(\"jar\", Sum.class.getResource(\"Sum.class\").getProtocol()); assertEquals(5, Sum.of(2, 3));");

    run(
        BUILD + " && $JDK/bin/jar cf app.jar -C out .",
        COMMAND.replace("-cp out:$JUNIT", paths),
        SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  @Test
  void aSuiteThatOnlyTheCommandPassesLeavesItOnlyTheSurvivors() throws IOException {
    writeTest("assertEquals(5, Sum.of(2, 3));");
    work.write(
        "src/app/ServerTest.java",
        "package app; public class ServerTest { @org.junit.Test public void isUp() { org.junit.Assert.assertTrue(new java.io.File(\"up\").exists()); } }");
    String integration =
        " && touch up && $JDK/bin/java -cp app.jar:$JUNIT org.junit.runner.JUnitCore app.ServerTest && rm up";

    Outcome outcome =
        run(BUILD + " && $JDK/bin/jar cf app.jar -C out .", COMMAND + integration, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by command");
    assertThat(outcome.err()).contains("only the command passes the suite of app.ServerTest");
  }

  @Test
  void leavesSurvivorsToTheCommandWhereAModuleUsesTestNg() throws IOException {
    Tools.need("mvn");
    String modules =
        "<packaging>pom</packaging><modules><module>a</module><module>b</module></modules>";
    work.write("pom.xml", MavenContractTest.pom("all", modules, "junit", "junit", "4.13.2"));
    work.write("a/pom.xml", MavenContractTest.pom("a", "", "junit", "junit", "4.13.2"));
    work.write("b/pom.xml", MavenContractTest.pom("b", "", "org.testng", "testng", "7.10.2"));
    work.write(
        "a/src/test/java/ATest.java", "public class ATest { @org.junit.Test public void t() {} }");
    work.write(
        "b/src/test/java/BTest.java",
        "public class BTest { @org.testng.annotations.Test public void t() { assert 1 < 2; } }");

    Outcome outcome =
        run(
            "command: mvn -B -q test",
            "edit (b/src/test/java/BTest.java):\n  REPLACE 1 BY 3\nmutant: Three.");

    assertThat(verdicts()).containsExactly("killed by command");
    assertThat(outcome.err()).contains("also runs tests without JUnit");
  }

  @Test
  void keepsAVerdictUntilCodeChangesThatItsTestRan() {
    String source =
        """
        package app;
        class One {
          static int get() {
            return 1;
          }
          static int unused() {
            return 7;
          }
        }
        """;
    writeTest("assertEquals(5, Sum.of(2, 3) * One.get());");
    String two = "edit (src/app/One.java):\n  REPLACE 1 BY 2\nmutant: Two.";
    String scenario =
        String.join("\n", "copy: src\nrunner: junit", BUILD, COMMAND, SUM_MUTANTS, two);
    List<Boolean> reused = new ArrayList<>();

    for (String text : List.of(source, source.replace("7", "8"), source.replace("1;", "1 + 0;"))) {
      work.write("src/app/One.java", text);
      reused.add(work.scenario(scenario, "--resume").expect(0).all().contains("(reused)"));
    }

    assertThat(reused).containsExactly(false, true, false);
  }

  @Test
  void stepsBackWithTheTestAndTheErrorThatItCannotReproduce() throws IOException {
    writeTest(
        "assertEquals(5, Sum.of(2, 3)); org.junit.Assert.assertTrue(\"another launcher\","
            + " java.util.Arrays.toString(new Error().getStackTrace()).contains(\"JUnitCore\"));");

    Outcome outcome = run(BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by command", "survived by command");
    assertThat(outcome.err()).contains("app.SumTest#adds fails in it", "another launcher");
  }

  @Test
  void whatAnEarlierClassLeftInALibraryHidesAFailure() throws IOException {
    work.write(
        "Flag.java",
        "package lib; public class Flag { static boolean on; public static boolean set(boolean more) { return on |= more; } }");
    work.sh("\"$JDK/bin/javac\" -d lib Flag.java && \"$JDK/bin/jar\" cf ../lib.jar -C lib .");
    work.environment.merge("JUNIT", ":" + work.path.resolveSibling("lib.jar"), String::concat);
    work.write(
        "src/app/EarlyTest.java",
        "package app; public class EarlyTest { @org.junit.Test public void sets() throws Exception {"
            + " lib.Flag.set(true); Thread.sleep(50); } }");
    writeTest("assertEquals(true, lib.Flag.set(Sum.of(2, 3) == 5));");

    run(
        BUILD,
        COMMAND.replace("app.SumTest", "app.EarlyTest app.SumTest"),
        SUM_MUTANTS.replace("mutant:", "mutant (survives):"));

    assertThat(verdicts()).containsExactly("survived by junit", "survived by junit");
  }

  /** As a database driver and Tomcat do. Reflection hides the call, as being in a library does. */
  @Test
  void aHousekeepingThreadAndAFactoryOfUrlsCostNoJvm() throws IOException {
    Folder log = work.folder("../log");
    writeTest(
        """
        new Thread(() -> { try { Thread.sleep(60_000); } catch (InterruptedException e) {} }).start();
        java.net.URLStreamHandlerFactory none = protocol -> null;
        java.net.URL.class
            .getMethod("setURLStreamHandlerFactory", java.net.URLStreamHandlerFactory.class)
            .invoke(null, none);
        new java.io.File("%s", ProcessHandle.current().pid() + "").createNewFile();
        assertEquals(5, Sum.of(2, 3));
        """
            .formatted(log.path));

    Outcome outcome = run("writable: " + log.path, BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
    assertThat(outcome.err()).doesNotContain("flaky");
    // The baseline's, the runner's, and at most one in which the command checks a verdict.
    assertThat(log.path.toFile().list()).hasSizeBetween(2, 3);
  }

  @Test
  void aPropertyThatTheProjectSetsIsNotSetForIt() throws IOException {
    writeTest(
        "assertEquals(\"5\", System.getProperty(\"sum\")); }"
            + "@org.junit.BeforeClass public static void set() {"
            + "if (Sum.of(2, 3) == 5) System.setProperty(\"sum\", \"5\");");

    run(BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  @Test
  void leavesResourcesAndACleanExitToTheCommand() throws IOException {
    work.write("resources/expected.txt", "5");
    writeTest(
        "assertEquals(SumTest.class.getResourceAsStream(\"/expected.txt\").read() - '0', Sum.of(2, 3));");

    Outcome outcome =
        run(
            BUILD,
            "command: $JDK/bin/java -cp out:resources:$JUNIT org.junit.runner.JUnitCore app.SumTest",
            """
            edit (resources/expected.txt):
                REPLACE 5 BY 6
            mutant: A resource changes.

            edit (src/app/Sum.java):
                REPLACE return BY System.exit(0); return
            mutant (survives): JUnitCore does not notice that it has been cut short.
            """,
            SUM_MUTANTS);

    assertThat(verdicts())
        .containsExactly(
            "killed by command",
            "survived by command",
            "killed by junit: app.SumTest",
            "survived by junit");
    assertThat(outcome.err()).contains("resources/expected.txt is not a source", "System.exit(0)");
  }

  @Test
  void runsAnAnnotationProcessor() throws IOException {
    work.write(
        "Ban.java",
        """
        import java.util.Set;
        import javax.annotation.processing.*;
        import javax.lang.model.element.TypeElement;

        @SupportedAnnotationTypes("*")
        public class Ban extends AbstractProcessor {
          public boolean process(Set<? extends TypeElement> found, RoundEnvironment round) {
            if (found.toString().contains("Deprecated")) {
              processingEnv.getMessager().printMessage(javax.tools.Diagnostic.Kind.ERROR, "banned");
            }
            return false;
          }
        }
        """);
    work.sh("\"$JDK/bin/javac\" -d processor Ban.java");
    writeTest("assertEquals(5, Sum.of(2, 3));");

    Outcome outcome =
        run(
            "build: $JDK/bin/javac -processorpath processor -processor Ban -d out -cp $JUNIT src/app/*.java",
            COMMAND,
            """
        edit (src/app/Sum.java):
            REPLACE public static BY @Deprecated public static
        mutant: The processor refuses it.
        """,
            SUM_MUTANTS);

    assertThat(verdicts())
        .containsExactly("unviable by junit", "killed by junit: app.SumTest", "survived by junit");
    assertThat(outcome.err()).doesNotContain("needs the real build");
  }

  @Test
  void runsAModuleOnTheNewestJdk() throws IOException {
    work.environment.put("JDK", newestJdk().toString());
    work.write("src/module-info.java", "open module app {}");
    writeTest(
        "assertEquals(\"app\", Sum.class.getModule().getName()); assertEquals(5, Sum.of(2, 3));");
    String options = " --add-reads app=ALL-UNNAMED -cp $JUNIT ";

    run(
        "build: $JDK/bin/javac -d out" + options + "src/module-info.java src/app/*.java",
        "command: $JDK/bin/java -p out --add-modules app"
            + options
            + "org.junit.runner.JUnitCore app.SumTest",
        SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  @Test
  void showsTheMutantToTheSystemClassLoader() throws IOException {
    writeTest(
        "Class<?> sum = ClassLoader.getSystemClassLoader().loadClass(\"app.Sum\");"
            + "assertEquals(5, sum.getMethod(\"of\", int.class, int.class).invoke(null, 2, 3));");

    run(BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  @Test
  void aSecurityManagerThatLoadsClassesAsItChecksDoesNoHarm() throws IOException {
    writeSecurityTest(
        "if (asked instanceof java.net.SocketPermission) throw new SecurityException();",
        "assertEquals(5, Sum.of(2, 3)); System.setSecurityManager(null);");

    run(BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by junit: app.SumTest", "survived by junit");
  }

  @Test
  void aForkThatMayNeitherAnswerNorHaltIsNotWaitedFor() throws IOException {
    writeSecurityTest(
        "if (asked.getName().matches(\"modifyThreadGroup|closeClassLoader\")"
            + " || asked.getName().startsWith(\"exitVM\") && getClassContext()[3] != System.class)"
            + " throw new SecurityException();",
        "assertEquals(5, Sum.of(2, 3));");

    Outcome outcome = run(BUILD, COMMAND, SUM_MUTANTS);

    assertThat(verdicts()).containsExactly("killed by command", "survived by command");
    assertThat(outcome.err()).contains("breaks down in the JVM of the tests");
  }

  /** The test also leaves a thread that would keep its JVM alive. */
  private void writeSecurityTest(String check, String rest) {
    assumeTrue(Runtime.version().feature() == 17, "later versions have no security manager");
    writeTest(
        """
        java.util.concurrent.Executors.newFixedThreadPool(1).execute(() -> {});
        System.setSecurityManager(new SecurityManager() {
          public void checkPermission(java.security.Permission asked) { %s }
        });
        %s
        """
            .formatted(check, rest));
  }

  private void writeTest(String body) {
    work.write(
        "src/app/SumTest.java",
        """
        package app;

        import static org.junit.Assert.assertEquals;

        public class SumTest {
          @org.junit.Test
          public void adds() throws Exception {
            %s
          }
        }
        """
            .formatted(body));
  }

  private Outcome run(String... parts) {
    String scenario = "copy: .\nrunner: junit\n" + String.join("\n", parts);
    return work.scenario(scenario, "--json", "../report.json").expect(0);
  }

  /** Each mutant's status, who judged it, and the class of the test that killed it. */
  private List<String> verdicts() throws IOException {
    List<String> verdicts = new ArrayList<>();
    for (Message result :
        Message.parse(work.read("../report.json")).list("results", Message.class)) {
      if (result.text("kind").equals("mutant")) {
        List<String> killers = result.list("killedBy", String.class);
        verdicts.add(
            result.text("status")
                + " by "
                + result.text("runner")
                + (killers.isEmpty() ? "" : ": " + killers.get(0).replaceFirst("#.*", "")));
      }
    }
    return verdicts;
  }

  /** This JDK, or a newer one that is installed beside it. */
  private static Path newestJdk() throws IOException {
    Path newest = Path.of(System.getProperty("java.home"));
    int version = Runtime.version().feature();
    try (Stream<Path> homes = Files.list(newest.getParent())) {
      for (Path home :
          homes
              .filter(
                  each ->
                      Files.exists(each.resolve("bin/javac"))
                          && Files.exists(each.resolve("release")))
              .toList()) {
        var found =
            Pattern.compile("JAVA_VERSION=\"(\\d+)")
                .matcher(Files.readString(home.resolve("release")));
        if (found.find() && Integer.parseInt(found.group(1)) > version) {
          version = Integer.parseInt(found.group(1));
          newest = home;
        }
      }
    }
    return newest;
  }

  private static String jar(Class<?> type) {
    return Folder.unchecked(
            () -> Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()))
        .toString();
  }
}
