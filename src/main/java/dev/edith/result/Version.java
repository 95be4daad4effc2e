package dev.edith.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.commons.io.IOUtils;

/** The version of edith, which the build writes into a resource. */
public final class Version {
  private Version() {}

  public static String current() {
    try {
      return IOUtils.resourceToString("/dev/edith/result/version.txt", UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
