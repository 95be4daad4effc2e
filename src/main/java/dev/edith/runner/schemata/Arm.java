package dev.edith.runner.schemata;

import dev.edith.mutate.syntax.SyntaxQuery.Capture;
import java.util.stream.Stream;

/** A mutant at a site. */
record Arm(Replacement change, Site site) {
  SourceSites file() {
    return change.file();
  }

  String code() {
    return change.in(site);
  }

  Capture function() {
    return file().functionAt(site.start()).orElseThrow();
  }

  /** The same mutant at its next site, to be tried if it does not compile at this one. */
  Stream<Arm> moved() {
    return change.arms().dropWhile(arm -> !arm.equals(this)).skip(1).limit(1);
  }
}
