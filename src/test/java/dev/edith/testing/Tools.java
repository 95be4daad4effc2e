package dev.edith.testing;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.edith.process.Environments;
import java.nio.file.Path;

/** Outside programs that some tests need. */
public final class Tools {
  private Tools() {}

  /** Skips the test without the program, or fails it under -Dedith.requireTools=true. */
  public static Path need(String program) {
    var found = Environments.find(program, System.getenv());
    if (Boolean.getBoolean("edith.requireTools")) {
      assertTrue(found.isPresent(), program + " is not installed");
    }
    assumeTrue(found.isPresent(), program + " is not installed");
    return found.get();
  }
}
