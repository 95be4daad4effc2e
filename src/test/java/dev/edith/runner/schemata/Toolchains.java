package dev.edith.runner.schemata;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;

/** Lets the compilers work under a test's empty home. */
final class Toolchains {
  private Toolchains() {}

  static void need(Folder project, String program) {
    Tools.need(program);
    String home = System.getProperty("user.home");
    project.environment.putIfAbsent("RUSTUP_HOME", home + "/.rustup");
    // Otherwise each working copy would compile Go's standard library.
    project.environment.putIfAbsent(
        "GOCACHE", System.getProperty("java.io.tmpdir") + "/edith-test-go-cache");
    project.folder(project.environment.get("GOCACHE"));
  }
}
