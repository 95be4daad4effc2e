package dev.edith.author;

import dev.edith.process.Shell;

/** Quotes names for the commands that edith writes out for a person. */
final class ShellWords {
  private ShellWords() {}

  /** A relative path as one word, which no program takes for an option. */
  static String path(String path) {
    String safe = path.startsWith("-") ? "./" + path : path;
    return safe.matches("[\\w./+@=,-]+") ? safe : Shell.quote(safe);
  }
}
