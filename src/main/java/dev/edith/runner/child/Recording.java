package dev.edith.runner.child;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.edith.runner.CommandRunner;
import dev.edith.runner.Unsupported;
import dev.edith.scenario.Setup;
import dev.edith.text.Io;
import dev.edith.workspace.WorkingCopy;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A baseline that ran with a probe.
 *
 * @param scratch where the probe lies and has written, and where the child may keep its own files
 * @param root the top of the working copy
 * @param environment of the command, with the scenario's variables and without the probe's
 */
public record Recording(Path scratch, Path root, Map<String, String> environment, Setup setup) {
  static Recording in(WorkingCopy copy, Setup setup) {
    Map<String, String> environment = new HashMap<>(copy.environment());
    environment.putAll(CommandRunner.variables(copy, setup));
    Path scratch = Io.get("make a folder for a runner", copy::newScratchFolder);
    return new Recording(scratch, copy.root(), environment, setup);
  }

  /** Takes over another worker's recording. Its paths are as long as these, whatever holds them. */
  void copyFrom(Recording other) {
    try (Stream<Path> all = Files.walk(other.scratch)) {
      for (Path file : all.toList()) {
        Path own = scratch.resolve(other.scratch.relativize(file));
        if (Files.isDirectory(file, NOFOLLOW_LINKS)) {
          Files.createDirectories(own);
        } else if (Files.isRegularFile(file, NOFOLLOW_LINKS)) {
          String bytes =
              Files.readString(file, ISO_8859_1)
                  .replace(tail(other.scratch, 3), tail(scratch, 3))
                  .replace(other.home(), home());
          Files.writeString(own, bytes, ISO_8859_1);
          Files.setPosixFilePermissions(own, Files.getPosixFilePermissions(file));
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Unsupported("its recording cannot be copied for a worker (" + e.getMessage() + ")");
    }
  }

  /** The end of the worker's own path, which edith has named, so that no format escapes it. */
  private String home() {
    return tail(Objects.requireNonNull(root.getParent()), 2);
  }

  private static String tail(Path path, int names) {
    return path.subpath(path.getNameCount() - names, path.getNameCount()).toString();
  }
}
