package dev.edith.sandbox;

import dev.edith.process.Launcher;
import dev.edith.process.Subprocess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Confines through a program that takes the command as its last arguments. */
record Wrapper(List<String> words) implements Launcher {
  /** macOS's. The last rule that matches decides. */
  static Wrapper sandboxExec(Path program, Access access) {
    List<String> words = new ArrayList<>(List.of(program.toString()));
    StringBuilder profile = new StringBuilder("(version 1)(allow default)(deny file-write*)");
    profile.append("(allow file-write* (subpath \"/dev\"))");
    for (Path path : access.outermostFirst()) {
      // As a parameter, a path needs no quoting.
      String name = "P" + words.size();
      words.addAll(List.of("-D", name + "=" + path));
      profile.append(access.allows(path) ? "(allow" : "(deny");
      profile.append(" file-write* (subpath (param \"" + name + "\")))");
    }
    words.addAll(List.of("-p", profile.toString()));
    return new Wrapper(words);
  }

  /** Linux's bubblewrap. A later mount lies on top of an earlier one. */
  static Wrapper bubblewrap(Path program, Access access) {
    List<String> words = new ArrayList<>(List.of(program.toString()));
    words.addAll(List.of("--ro-bind", "/", "/", "--dev-bind", "/dev", "/dev"));
    words.addAll(List.of("--bind", "/proc", "/proc"));
    for (Path path : access.outermostFirst()) {
      String option = access.allows(path) ? "--dev-bind-try" : "--ro-bind-try";
      words.addAll(List.of(option, path.toString(), path.toString()));
    }
    return new Wrapper(words);
  }

  /** A container, or a sandbox around edith, may forbid what the program needs. */
  boolean works() {
    try {
      return Subprocess.run(Stream.concat(words.stream(), Stream.of("/bin/sh", "-c", ":")).toList())
              .code()
          == 0;
    } catch (IOException e) {
      return false;
    }
  }

  /** What comes before the shell makes the session, which the wrapper must be in too. */
  @Override
  public Process start(ProcessBuilder builder) throws IOException {
    builder.command().addAll(builder.command().indexOf("/bin/sh"), words);
    return builder.start();
  }
}
