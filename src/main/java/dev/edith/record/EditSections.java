package dev.edith.record;

import dev.edith.change.Entry;
import dev.edith.change.FileChange;
import dev.edith.change.Tree;
import dev.edith.edit.EditWriter;
import dev.edith.patch.writer.RoundTrip;
import dev.edith.patch.writer.UnifiedWriter;
import dev.edith.scenario.HeredocWriter;
import dev.edith.text.Encoding;
import dev.edith.text.Lines;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes changes as edit sections, and what those cannot say as one inline patch. */
final class EditSections {
  private EditSections() {}

  static String write(Tree base, List<FileChange> changes) {
    List<String> sections = new ArrayList<>();
    List<FileChange> unsaid = new ArrayList<>();
    for (FileChange change : changes) {
      if (change.isOfSubmodule()) {
        throw RoundTrip.unsayable("a scenario", change, "this change");
      }
      section(change)
          .filter(text -> Notation.EDIT.fault(text, base, List.of(change)).isEmpty())
          .ifPresentOrElse(sections::add, () -> unsaid.add(change));
    }
    if (!unsaid.isEmpty()) {
      sections.add(HeredocWriter.verbatim("patch", UnifiedWriter.write(unsaid)));
    }
    return String.join("", sections);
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
}
