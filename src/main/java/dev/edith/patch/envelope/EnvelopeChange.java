package dev.edith.patch.envelope;

import dev.edith.change.Draft;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Format.Opening;
import dev.edith.patch.Operations;
import dev.edith.patch.Tally;
import dev.edith.patch.envelope.EnvelopeParser.Doubt;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One envelope.
 *
 * <p>Marker lines may be padded, so a space and then a marker, inside a hunk, could as well be
 * context. The file decides: if it has that line, the envelope is read again with it as context.
 */
final class EnvelopeChange implements Operations {
  private final Opening opening;
  private final int end;
  private final List<FileOperation> operations;
  private final List<Doubt> doubts;

  private EnvelopeChange(
      Opening opening, int end, List<FileOperation> operations, List<Doubt> doubts) {
    this.opening = opening;
    this.end = end;
    this.operations = operations;
    this.doubts = doubts;
  }

  /** Reads the lines between the opening and the end marker, which is at index {@code end}. */
  static EnvelopeChange parse(Opening opening, int end) {
    EnvelopeParser asContext = new EnvelopeParser(opening, end, line -> true);
    List<FileOperation> fallback;
    try {
      fallback = asContext.read();
    } catch (Problem notContext) {
      if (asContext.doubts().isEmpty()) {
        throw notContext;
      }
      return new EnvelopeChange(opening, end, read(opening, end, Set.of()), List.of());
    }
    return new EnvelopeChange(opening, end, fallback, asContext.doubts());
  }

  @Override
  public void applyTo(Draft draft, Tally tally) {
    Set<Integer> context = contextAmongDoubts(draft);
    for (FileOperation operation :
        context.size() == doubts.size() ? operations : read(opening, end, context)) {
      try {
        operation.applyTo(draft, tally, opening.given().exact());
      } catch (Problem problem) {
        tally.misfit(problem.at(operation.at()));
      }
    }
  }

  private static List<FileOperation> read(Opening opening, int end, Set<Integer> context) {
    return new EnvelopeParser(opening, end, context::contains).read();
  }

  private Set<Integer> contextAmongDoubts(Draft draft) {
    Set<Integer> context = new HashSet<>();
    Map<String, Set<String>> linesOf = new HashMap<>();
    for (Doubt doubt : doubts) {
      Set<String> lines = linesOf.computeIfAbsent(doubt.path(), path -> linesOf(draft, path));
      if (lines.contains(opening.source().line(doubt.line()).strip())) {
        context.add(doubt.line());
      }
    }
    return context;
  }

  private Set<String> linesOf(Draft draft, String path) {
    Set<String> lines = new HashSet<>();
    try {
      TreePath file = draft.resolve(path);
      if (draft.type(file) == Tree.Type.FILE) {
        Lines.of(draft.read(file).bytes()).forEach(line -> lines.add(line.strip()));
      }
    } catch (Problem problem) {
      throw problem.at(opening.source().at(opening.line(), 0));
    }
    return lines;
  }
}
