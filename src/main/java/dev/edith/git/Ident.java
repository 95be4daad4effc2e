package dev.edith.git;

import dev.edith.change.Identity;
import java.time.OffsetDateTime;
import java.util.Map;

/** Who did something, and {@code when} in Git's form, such as {@code 1700000000 +0100}. */
public record Ident(Identity who, String when) {
  public Ident(Identity who, OffsetDateTime date) {
    this(who, Math.max(0, date.toEpochSecond()) + " " + offset(date));
  }

  @Override
  public String toString() {
    return who + " " + when;
  }

  public Map<String, String> variables(String role) {
    String as = "GIT_" + role;
    return Map.of(as + "_NAME", who.name(), as + "_EMAIL", who.email(), as + "_DATE", "@" + when);
  }

  private static String offset(OffsetDateTime date) {
    return date.getOffset().getId().replace("Z", "+0000").replace(":", "");
  }
}
