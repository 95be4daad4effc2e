package dev.edith.runner.junit;

import dev.edith.runner.RunnerContract;
import dev.edith.testing.Folder;
import org.junit.jupiter.api.Tag;

/** The contract's project in Java. A subclass adds the files of its build tool. */
@Tag("slow")
abstract class JUnitContract extends RunnerContract {
  protected abstract void writeBuild(Folder project);

  @Override
  protected String runner() {
    return "junit";
  }

  @Override
  protected String writeProject(Folder project) {
    writeBuild(project);
    // It saves CPU time in each JVM that the build tool starts.
    project.environment.put("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
    project.write(".gitignore", "target/\nbuild/\n.gradle/\n");
    project.write(
        "src/main/java/Traps.java",
        """
        import java.nio.file.*;
        import java.util.*;

        class Traps {
          static final int CONSTANT = 9008;
          static final Set<String> SHARED = new HashSet<>();

          static int asserted() { return 9001; }
          static int unchecked() { return 9002; }
          static int unreached() { return 9003; }
          static int flaky() { return 9009; }
          static void endless(int step) { for (int i = 0; i < 100000; i += step) {} }
          static void endless() { endless(9004); }
          static void slow() {
            long end = System.nanoTime() + (9005 == 0 ? 1_000_000_000L : 0);
            while (System.nanoTime() < end) {}
          }
          static void share() { if (9006 != 0) SHARED.add("set"); }
          static void report() throws Exception {
            if (9007 != 0) Files.writeString(Files.createDirectories(Path.of("out")).resolve("report"), "");
          }
        }
        """);
    project.write(
        "src/main/java/User.java", "class User { static int get() { return Traps.CONSTANT; } }");
    project.write(
        "src/test/resources/junit-platform.properties",
        "junit.jupiter.testclass.order.default=org.junit.jupiter.api.ClassOrderer$ClassName");
    project.write(
        "src/test/java/EarlyTest.java",
        """
        class EarlyTest {
          @org.junit.jupiter.api.Test
          void setsState() throws Exception { Traps.SHARED.add("set"); Thread.sleep(50); }
        }
        """);
    project.write(
        "src/test/java/LateTest.java",
        """
        import static org.junit.jupiter.api.Assertions.*;

        import java.io.File;
        import org.junit.jupiter.api.Test;

        class LateTest {
          @Test void asserted() { assertTrue(Traps.asserted() > 0); }
          @Test void unchecked() { Traps.unchecked(); }
          @Test void endless() { Traps.endless(); }
          @Test void slow() { Traps.slow(); }
          @Test void shares() { Traps.share(); assertTrue(Traps.SHARED.contains("set")); }
          @Test void reports() throws Exception { Traps.report(); assertTrue(new File("out/report").exists()); }
          @Test void constant() { assertTrue(User.get() > 0); }
          @Test void flaky() throws Exception {
            assertFalse(Traps.flaky() == 0 && new File(System.getenv("OUT"), "once").createNewFile());
          }
        }
        """);
    return "src/main/java/Traps.java";
  }
}
