package dev.edith.runner.schemata;

import dev.edith.mutant.Mutant;
import java.util.List;

/** A mutant at a site. Two are equal only if they are the same. */
final class Arm {
  final Mutant mutant;
  final Replacement replacement;
  final Site site;

  /** The sites to try if it does not compile at this one. */
  private final List<Site> others;

  Arm(Mutant mutant, Replacement replacement, List<Site> sites) {
    this.mutant = mutant;
    this.replacement = replacement;
    site = sites.get(0);
    others = sites.subList(1, sites.size());
  }

  SourceSites file() {
    return replacement.file();
  }

  /** The same mutant at its next site, if it has one. */
  List<Arm> moved() {
    return others.isEmpty() ? List.of() : List.of(new Arm(mutant, replacement, others));
  }
}
