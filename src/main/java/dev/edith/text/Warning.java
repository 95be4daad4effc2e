package dev.edith.text;

import org.jspecify.annotations.Nullable;

/** Something that a person should know, but that stops nothing. */
public record Warning(@Nullable Location at, String message) {
  /** One line that is safe to print. */
  public String render() {
    return Printable.line(
        (at == null ? "" : at + ": ") + "warning: " + Printable.shortened(message));
  }
}
