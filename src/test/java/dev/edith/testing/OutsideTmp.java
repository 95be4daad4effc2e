package dev.edith.testing;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/** Makes a test's folder in the build's own, as a confined run may change the temporary one. */
public final class OutsideTmp implements TempDirFactory {
  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
      throws IOException {
    Path target = Files.createDirectories(Path.of("target")).toRealPath();
    assumeFalse(target.toString().matches("(/private)?(/var)?/tmp/.*"), "the build lies in /tmp");
    return Files.createTempDirectory(target, "confined");
  }
}
