package dev.edith.process;

/** Quotes names for the commands that edith writes out for a person. */
public final class ShellWords {
  private ShellWords() {}

  /** A relative path as one word, which no program takes for an option. */
  public static String path(String path) {
    String safe = path.startsWith("-") ? "./" + path : path;
    return safe.matches("[\\w./+@=,-]+") ? safe : Shell.quote(safe);
  }
}
