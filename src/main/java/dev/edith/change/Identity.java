package dev.edith.change;

import dev.edith.text.Problem;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A person, as a Git header names one. */
public record Identity(String name, String email) {
  private static final Pattern SHAPE = Pattern.compile("([^<>]+)<([^<>]+)>");

  /** Reads {@code Name <email>}. Nothing that it accepts can break out of a Git header. */
  public static Identity parse(String text) {
    String trimmed = text.strip();
    Matcher parts = SHAPE.matcher(trimmed);
    boolean shaped = parts.matches() && !parts.group(2).isBlank();
    if (!shaped || trimmed.chars().anyMatch(c -> c != '\t' && Character.isISOControl(c))) {
      throw new Problem(Problem.Kind.SYNTAX, "'" + trimmed + "' is not an author")
          .hint("Write it on one line as Name <email>.");
    }
    return new Identity(parts.group(1).strip(), parts.group(2).strip());
  }

  @Override
  public String toString() {
    return name + " <" + email + ">";
  }
}
