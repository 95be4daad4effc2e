package dev.edith.workspace;

import dev.edith.text.Utf8;

/** What edith puts in a file to find out whether a command loads it. */
public final class Garbage {
  private Garbage() {}

  /** No language takes this: it closes what was never opened, and opens what it never closes. */
  public static byte[] bytes() {
    return Utf8.encode(")]} edith garbage \1 <\"'{[(\n");
  }
}
