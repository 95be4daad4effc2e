package dev.edith.runner.child;

import dev.edith.runner.Unsupported;
import dev.edith.text.Io;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** For the frameworks whose probe and child are scripts. */
public final class Scripts {
  /** Copies resources that lie beside a class. Spaces part their names, which lack the suffix. */
  public static void unpack(Class<?> owner, String names, String suffix, Path folder)
      throws IOException {
    Files.createDirectories(folder);
    for (String name : names.split(" ", -1)) {
      Files.writeString(folder.resolve(name + suffix), Io.resource(owner, name + suffix));
    }
  }

  /** Reads the one JSON file that a probe has left in the folder. */
  public static Message invocation(Path folder, Framework framework) throws IOException {
    try (Stream<Path> listing = Files.list(folder)) {
      List<Path> files = listing.filter(file -> file.toString().endsWith(".json")).toList();
      if (files.size() != 1) {
        throw new Unsupported(
            files.isEmpty()
                ? "the command does not run " + framework + ", or hides the environment from it"
                : "the command runs " + framework + " more than once");
      }
      Message invocation = Message.parse(Files.readString(files.get(0)));
      if (!invocation.text("unsupported").isEmpty()) {
        throw new Unsupported(invocation.text("unsupported"));
      }
      return invocation;
    }
  }

  /**
   * Starts the child as the probe saw the framework start.
   *
   * @param script the child's path and arguments
   * @param onlyTests whether the command does nothing but start the framework
   */
  public static Launch launch(
      Framework framework, Message invocation, List<?> script, boolean builds, boolean onlyTests)
      throws IOException {
    List<String> command = invocation.list("interpreter", String.class);
    script.forEach(word -> command.add(word.toString()));
    return new Launch(
        command,
        Path.of(invocation.text("folder")),
        invocation.texts("environment"),
        invocation.list("tests", String.class),
        builds,
        /* whyRealBuild= */ "",
        onlyTests ? invocation.text("obstacle") : "the command does more than run " + framework);
  }
}
