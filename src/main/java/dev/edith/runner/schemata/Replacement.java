package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.Language;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A mutant as one stretch of a file's text, and what takes its place.
 *
 * @param isWritten whether a person wrote it, so that it need not be one expression or statement
 */
record Replacement(SourceSites file, int start, int end, String text, boolean isWritten) {
  private static final List<String> KEYWORDS = List.of("true", "false", "break", "continue");

  /** The stretch in which a written mutant's text differs. */
  static Replacement between(SourceSites file, String after) {
    String before = file.text;
    int limit = Math.min(before.length(), after.length());
    int head = 0;
    while (head < limit && before.charAt(head) == after.charAt(head)) {
      head++;
    }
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

  /** The mutated text of a site around it. */
  String in(Site site) {
    return file.text.substring(site.start(), start) + text + file.text.substring(end, site.end());
  }

  /** The names that it takes a use from. */
  List<String> removedNames(Site site) {
    List<String> names = names(file.text.substring(site.start(), site.end()));
    names(in(site)).forEach(names::remove);
    return names;
  }

  private List<String> names(String code) {
    return file.syntax
        .tokens
        .matcher(code)
        .results()
        // A field or a method of Go need not be used.
        .filter(token -> file.language != Language.GO || !code.startsWith(".", token.start() - 1))
        .map(MatchResult::group)
        .filter(token -> Character.isJavaIdentifierStart(token.charAt(0)))
        .filter(token -> !KEYWORDS.contains(token))
        .collect(Collectors.toCollection(ArrayList::new));
  }
}
