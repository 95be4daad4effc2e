package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.stream.Stream;

/** A mutant at a site. */
record Arm(Replacement change, Site site) {
  private static final List<String> KEYWORDS = List.of("true", "false", "break", "continue");

  SourceSites file() {
    return change.file();
  }

  /** The mutated text of the site. */
  String code() {
    Span old = site.code();
    return old.upTo(change.start()).text() + change.text() + old.from(change.end()).text();
  }

  /** The same mutant at its next site, to be tried if it does not compile at this one. */
  Stream<Arm> moved() {
    return change.arms().dropWhile(arm -> !arm.equals(this)).skip(1).limit(1);
  }

  /** The names that it takes a use from. */
  List<String> removedNames() {
    List<String> names = new ArrayList<>(names(site.code().text()));
    names(code()).forEach(names::remove);
    return names;
  }

  private List<String> names(String code) {
    Stream<MatchResult> tokens = file().syntax.tokens.matcher(code).results();
    // A field or a method of Go need not be used.
    return tokens
        .filter(token -> file().language != Language.GO || !code.startsWith(".", token.start() - 1))
        .map(MatchResult::group)
        .filter(token -> Character.isJavaIdentifierStart(token.charAt(0)))
        .filter(token -> !KEYWORDS.contains(token))
        .toList();
  }
}
