package dev.edith.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the action gets the release's jar, from a server of the test's own. */
class ActionInstallTest {
  private static final String RELEASE = "/some/edith/releases/download/v1.2.3/";

  private HttpServer server;
  private Folder action;
  private Folder release;

  @BeforeEach
  void publish(@TempDir Path temporary) throws IOException {
    Tools.need("curl");
    Tools.need("sha256sum");
    action = Folder.in(temporary).write("src/main/A.java", "class A {}\n");
    action.write("pom.xml", "<project>\n  <version>1.2.3</version>\n</project>\n");
    action.sh("cp -R '%1$s/action' '%1$s/bin' .".formatted(Path.of("").toAbsolutePath()));
    release = action.folder("../release").write("edith.jar", "the jar\n");
    release.sh("../work/action/install sources >edith.sources; sha256sum edith.* >SHA256SUMS");

    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        RELEASE,
        exchange -> {
          try (exchange) {
            Path file =
                release.path.resolve(Path.of(exchange.getRequestURI().getPath()).getFileName());
            exchange.sendResponseHeaders(Files.exists(file) ? 200 : 404, 0);
            exchange
                .getResponseBody()
                .write(Files.exists(file) ? Files.readAllBytes(file) : new byte[0]);
          }
        });
    server.start();
    action.environment.put("no_proxy", "127.0.0.1");
    action.environment.put(
        "GITHUB_SERVER_URL", "http://127.0.0.1:" + server.getAddress().getPort());
    action.environment.put("GITHUB_OUTPUT", action.path.resolveSibling("output").toString());
    action.environment.put("RUNNER_TEMP", action.folder("../runner").path.toString());
    action.environment.put("EDITH_ACTION_REPOSITORY", "some/edith");
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.stop(0);
    }
  }

  /** Returns the jar's content, or nothing if the next steps are told to find one. */
  private String download() {
    action.write("../output", "").run("action/install", "download").expect(0);
    String jar = action.run("sh", "-c", "cat ../runner/*/lib/edith.jar").out();
    assertThat(action.read("../output").contains("missing=")).isEqualTo(jar.isEmpty());
    return jar;
  }

  @Test
  void theReleaseOfTheseSourcesIsTakenOnceForAJob() {
    assertThat(download()).isEqualTo("the jar\n");
    release.sh("rm *");
    assertThat(download()).isEqualTo("the jar\n");
  }

  @Test
  void aJarThatFailsItsChecksumIsNotTaken() {
    release.write("edith.jar", "the ja");
    assertThat(download()).isEmpty();
  }

  @Test
  void aReleaseOfOtherSourcesIsNotTakenThoughItsVersionIsTheSame() {
    action.write("src/main/A.java", "class A { int later; }\n");
    assertThat(download()).isEmpty();
  }

  @Test
  void withoutAReleaseOrPermissionNothingIsTaken() {
    action.environment.put("EDITH_INPUT_DOWNLOAD", "false");
    assertThat(download()).isEmpty();
    action.environment.put("EDITH_INPUT_DOWNLOAD", "true");
    release.sh("rm *");
    assertThat(download()).isEmpty();
  }
}
