package dev.edith.result;

import dev.edith.text.Io;

/** The version of edith, which the build writes into a resource. */
public final class Version {
  public static String current() {
    return Io.resource(Version.class, "version.txt").strip();
  }
}
