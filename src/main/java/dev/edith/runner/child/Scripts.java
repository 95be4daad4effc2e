package dev.edith.runner.child;

import dev.edith.runner.Unsupported;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** For the frameworks whose probe and child are scripts. */
public final class Scripts {
  private Scripts() {}

  /** Copies resources that lie beside a class. Spaces part their names, which lack the suffix. */
  public static void unpack(Class<?> owner, String names, String suffix, Path folder)
      throws IOException {
    Files.createDirectories(folder);
    for (String name : names.split(" ", -1)) {
      try (InputStream in = owner.getResourceAsStream(name + suffix)) {
        Files.write(folder.resolve(name + suffix), Objects.requireNonNull(in, name).readAllBytes());
      }
    }
  }

  /** The one JSON file that a probe has left in the folder. */
  public static Path onlyRecording(Path folder, String framework) throws IOException {
    try (Stream<Path> listing = Files.list(folder)) {
      List<Path> files = listing.filter(file -> file.toString().endsWith(".json")).toList();
      if (files.size() == 1) {
        return files.get(0);
      }
      throw new Unsupported(
          files.isEmpty()
              ? "the command does not run " + framework + ", or hides the environment from it"
              : "the command runs " + framework + " more than once");
    }
  }
}
