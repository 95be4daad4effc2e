package dev.edith.change;

import dev.edith.text.Problem;

/** A person, as a Git header names one. */
public record Identity(String name, String email) {
  /** Reads {@code Name <email>}. Nothing that it accepts can break out of a Git header. */
  public static Identity parse(String text) {
    String trimmed = text.strip();
    int open = trimmed.indexOf('<');
    boolean shaped =
        open > 0
            && open == trimmed.lastIndexOf('<')
            && trimmed.indexOf('>') == trimmed.length() - 1
            && !trimmed.substring(open + 1, trimmed.length() - 1).isBlank();
    if (!shaped || trimmed.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw new Problem(Problem.Kind.SYNTAX, "'" + trimmed + "' is not an author")
          .hint("Write it on one line as Name <email>.");
    }
    return new Identity(
        trimmed.substring(0, open).strip(),
        trimmed.substring(open + 1, trimmed.length() - 1).strip());
  }

  @Override
  public String toString() {
    return name + " <" + email + ">";
  }
}
