package dev.edith.mutate.token;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** All that the tokenizer and the operators know of a language. {@link Languages} has the rows. */
public final class Language {
  /**
   * How a language spells what the operators write. In a template, {@code %s} is the old text.
   *
   * @param swaps the words and signs that may take each other's place
   * @param removedCall the template for a call that is taken out; empty removes the line
   */
  record Spelling(
      Map<String, String> swaps,
      String not,
      String forcedTrue,
      String forcedFalse,
      String removedCall) {}

  final List<String> extensions;
  final String lineComment;
  final List<Quote> quotes;
  final Spelling spelling;

  /** Words that start a statement which must be left alone. */
  final Set<String> imports;

  /** Words by which a condition binds a name or narrows a type, so that later code needs it. */
  final Set<String> narrowing;

  private final Set<Trait> traits;

  Language(
      String extensions,
      String lineComment,
      List<Quote> quotes,
      Spelling spelling,
      String imports,
      String narrowing,
      Trait... traits) {
    this.extensions = List.of(extensions.split(" "));
    this.lineComment = lineComment;
    this.quotes = quotes;
    this.spelling = spelling;
    this.imports = words(imports);
    this.narrowing = words(narrowing);
    this.traits = Set.of(traits);
  }

  /** The language of a file, by its extension, or else by the interpreter that its text names. */
  public static Optional<Language> of(String fileName, String start) {
    return Languages.find(fileName, start);
  }

  /** The mutations of a text whose lines end with line feeds, in the order of their places. */
  public List<Mutation> mutations(String text) {
    return Mutations.of(new Code(text, this));
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  static Set<String> words(String separatedBySpaces) {
    return separatedBySpaces.isEmpty() ? Set.of() : Set.of(separatedBySpaces.split(" "));
  }
}
