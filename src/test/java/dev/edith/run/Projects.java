package dev.edith.run;

import dev.edith.testing.Folder;
import java.nio.file.Path;

/** A small repository, and pieces of scenarios on it. */
public final class Projects {
  /** The check fails if a or b holds anything but a positive number. */
  public static final String HEAD = "checkout:\ncommand: ./check\n";

  private Projects() {}

  public static Folder repository(Path temporary) {
    return Folder.in(temporary)
        .init()
        .write("a", "1\n")
        .write("b", "1\n")
        .executable("check", "#!/bin/sh\n[ \"$(cat a)\" -gt 0 ] && [ \"$(cat b)\" -gt 0 ]\n")
        .commit("Start");
  }

  public static String edit(String file, int value) {
    return "edit (" + file + "):\n  DIFF 1\n  ~ " + value + "\n";
  }

  public static String mutant(String file, int value) {
    return edit(file, value) + "mutant: " + file + " is " + value + "\n";
  }

  public static String trial(String file, int from, int to) {
    return """
        patch*:: EOF
          commitmsg: Set %1$s to %3$d
          author: Build Bot <bot@example.org>
          LP1
          F %1$s
          R
          %2$d
          .
          %3$d
          .
          END
        EOF
        """
        .formatted(file, from, to);
  }
}
