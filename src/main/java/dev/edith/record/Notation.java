package dev.edith.record;

import dev.edith.change.Change;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Metadata;
import dev.edith.change.Tree;
import dev.edith.edit.EditWriter;
import dev.edith.git.ChangeReader.Difference;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Patches;
import dev.edith.patch.writer.EnvelopeWriter;
import dev.edith.patch.writer.Lp1Writer;
import dev.edith.patch.writer.RoundTrip;
import dev.edith.patch.writer.SearchReplaceWriter;
import dev.edith.patch.writer.UnifiedWriter;
import dev.edith.patch.writer.XgitWriter;
import dev.edith.scenario.Heredoc;
import dev.edith.scenario.MutantGenerator;
import dev.edith.scenario.ScenarioParser;
import dev.edith.scenario.Step;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A way to write a change down. What it writes has been read back and gave the same bytes. */
public enum Notation {
  EDIT,
  LP1,
  XGIT,
  ENVELOPE,
  SEARCH_REPLACE;

  /** The text, escaped as in {@link Utf8}. Throws for a file whose change it cannot say. */
  public String write(Difference difference) {
    List<FileChange> changes = difference.changes();
    Metadata metadata = difference.metadata();
    String text =
        switch (this) {
          case EDIT -> editSections(difference.base(), changes);
          case LP1 -> Lp1Writer.write(changes, metadata);
          case XGIT -> RoundTrip.withHeader(metadata, XgitWriter.write(changes));
          case SEARCH_REPLACE -> RoundTrip.withHeader(metadata, SearchReplaceWriter.write(changes));
          case ENVELOPE -> RoundTrip.withHeader(metadata, EnvelopeWriter.write(changes));
        };
    Optional<String> fault = fault(text, difference.base(), changes);
    if (fault.isPresent()) {
      throw new Problem(
              Problem.Kind.REFUSED, "--as " + this + " cannot say this change: " + fault.get())
          .hint("Try another notation, or name the other paths after --.");
    }
    return text;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Why applying the text to the tree does not make exactly these changes, if it does not. */
  private Optional<String> fault(String text, Tree base, List<FileChange> changes) {
    try {
      Draft draft = this == EDIT ? new Draft(base) : Draft.forCommit(base);
      read(Source.of("the output", Utf8.encode(text))).forEach(change -> change.applyTo(draft));
      return RoundTrip.difference(draft, changes);
    } catch (Problem problem) {
      return Optional.of(problem.getMessage());
    }
  }

  /** Edit sections, and what those cannot say as one inline patch. */
  private static String editSections(Tree base, List<FileChange> changes) {
    StringBuilder out = new StringBuilder();
    List<FileChange> unsaid = new ArrayList<>();
    for (FileChange change : changes) {
      if (change.isOfSubmodule()) {
        throw RoundTrip.unsayable("a scenario", change, "this change");
      }
      section(change)
          .filter(text -> EDIT.fault(text, base, List.of(change)).isEmpty())
          .ifPresentOrElse(out::append, () -> unsaid.add(change));
    }
    return out + (unsaid.isEmpty() ? "" : Heredoc.verbatim("patch", UnifiedWriter.write(unsaid)));
  }

  private static Optional<String> section(FileChange change) {
    if (change.before() instanceof Entry.File before
        && change.after() instanceof Entry.File after
        && Encoding.isText(before.bytes())
        && Encoding.isText(after.bytes())) {
      return EditWriter.between(
          change.path().toString(), Lines.of(before.bytes()), Lines.of(after.bytes()));
    }
    return Optional.empty();
  }

  private List<Change> read(Source source) {
    if (this == EDIT) {
      Path nowhere = Path.of("/");
      return new ScenarioParser(nowhere, MutantGenerator.NONE)
          .parse(source, nowhere.resolve("recorded.scenario")).steps().stream()
              .map(step -> ((Step.Temporary) step).change())
              .toList();
    }
    return Patches.parse(source, true).get(0).parts().stream()
        .map(part -> ((Patch.Edit) part).change())
        .toList();
  }
}
