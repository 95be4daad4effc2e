package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Outcome;
import dev.edith.testing.Running;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher in a checkout. One test tells the whole story, as each build takes seconds. */
class LauncherBuildIT {
  private static final String MAIN = "src/main/java/dev/edith/cli/Main.java";

  /** Stands in for edith's sources, which the launcher knows nothing of but this class's name. */
  private static String echoing(String word) {
    return """
        package dev.edith.cli;
        public class Main {
          public static void main(String[] args) throws Exception {
            System.out.print("%s" + new String(System.in.readAllBytes()));
          }
        }
        """
        .formatted(word);
  }

  @Test
  void itBuildsOnceAndAgainOnlyAfterAChange(@TempDir Path temporary) throws IOException {
    Tools.need("mvn");
    Folder checkout = Folder.in(temporary).folder("a checkout");
    checkout.environment.put("HOME", System.getProperty("user.home"));
    checkout.write("pom.xml", Files.readString(Path.of("pom.xml"))).write(MAIN, echoing("one"));
    checkout.executable("bin/edith", Files.readString(Path.of("bin/edith")));
    // A launcher that was killed left its lock.
    checkout.folder("target").link("launcher.lock", "999999999");

    String piped = "echo ' input' | bin/edith";
    Running first = checkout.start("sh", "-c", piped);
    Running.await("the build", () -> checkout.run("ls", "target").out().matches("(?s).*r\\.\\d.*"));
    List<Running> more = Stream.generate(() -> checkout.start("sh", "-c", piped)).limit(2).toList();
    assertThat(first.finish().expect(0).err()).startsWith("edith: building");
    assertThat(more).map(Running::finish).containsOnly(new Outcome(0, "one input\n", ""));

    Files.setLastModifiedTime(
        checkout.path.resolve(MAIN), FileTime.from(Instant.now().plusSeconds(999)));
    assertThat(checkout.run("bin/edith")).isEqualTo(new Outcome(0, "one", ""));

    checkout.write(MAIN, "broken");
    Outcome broken = checkout.run("bin/edith").expect(3);
    assertThat(broken.out()).isEmpty();
    assertThat(broken.err()).contains("Main.java", "the build failed");

    checkout.write(MAIN, echoing("two"));
    assertThat(checkout.run("bin/edith").expect(0).out()).isEqualTo("two");
    assertThat(checkout.run("ls", "target").out()).doesNotContain("launcher");
  }
}
