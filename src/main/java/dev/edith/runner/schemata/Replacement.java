package dev.edith.runner.schemata;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A mutant as one stretch of a file's text, and what takes its place.
 *
 * @param isWritten whether a person wrote it, so that it need not be one expression or statement
 */
record Replacement(SourceSites file, int start, int end, String text, boolean isWritten) {
  /** The stretch in which a written mutant's text differs. */
  static Replacement between(SourceSites file, String after) {
    String before = file.text;
    int limit = Math.min(before.length(), after.length());
    int head = Math.max(0, Arrays.mismatch(before.toCharArray(), after.toCharArray()));
    int tail = 0;
    while (head + tail < limit
        && before.charAt(before.length() - 1 - tail) == after.charAt(after.length() - 1 - tail)) {
      tail++;
    }
    return new Replacement(
        file, head, before.length() - tail, after.substring(head, after.length() - tail), true);
  }

  /** One at each site that could hold it, the best first. */
  Stream<Arm> arms() {
    return file.sitesFor(this).stream().map(site -> new Arm(this, site));
  }
}
