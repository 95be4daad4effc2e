package dev.edith.scenario;

import dev.edith.change.Change;
import dev.edith.edit.EditSection;
import dev.edith.mutant.MutantIds;
import dev.edith.patch.Patch;
import dev.edith.patch.reader.Patches;
import dev.edith.text.Cursor;
import dev.edith.text.Cursor.Value;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The sections that fill or change the working copy. */
final class ChangeSections {
  private static final String ARROW = "->";

  static Section checkout(SectionText header) {
    List<Value> items = header.items(0, 1);
    String revision = items.isEmpty() ? null : items.get(0).text();
    List<String> paths = header.names().stream().map(Value::text).toList();
    return list -> list.add(new Step.Checkout(header.at, list.input, revision, paths));
  }

  static Section copy(SectionText header) {
    List<Section> lines = header.guardedLines(() -> copyLine(header));
    if (lines.isEmpty()) {
      throw header.malformed("'copy' names no file");
    }
    return list -> lines.forEach(line -> line.addTo(list));
  }

  static Section file(SectionText header) {
    String path = header.items(1, 1).get(0).text();
    byte[] bytes = Utf8.encode(header.heredoc().text());
    Step step = new Step.Lasting(header.at, draft -> draft.write(draft.resolve(path), bytes));
    return list -> list.add(step);
  }

  static Section edit(SectionText header) {
    String path = header.items(1, 1).get(0).text();
    Cursor cursor = header.cursor;
    int first = cursor.mark().line();
    Change change =
        EditSection.parse(cursor, path, header.at, line -> HeaderLine.of(line).startsSection());
    Step step =
        header.marked
            ? new Step.Lasting(header.at, change)
            : new Step.Temporary(header.at, change, false);
    String digest =
        MutantIds.ofSection(cursor.source().lines().subList(first, cursor.mark().line()));
    return list -> list.addChange(List.of(step), digest);
  }

  static Section patch(SectionText header) {
    if (header.colons == 2) {
      if (!header.tuple.isEmpty()) {
        throw header.malformed("a patch is either in a file or inline");
      }
      return patch(header, header.heredoc().asSource());
    }
    Value name = header.items(1, 1).get(0);
    header.cursor.endLine("Name the patch's file in the parentheses.");
    Path file = header.file.resolve(name);
    Source source =
        Problem.locating(name.at(), () -> Source.read(header.file.nameOf(name.text()), file));
    Section patch = patch(header, source);
    return list -> {
      list.usePatchFile(file, source);
      patch.addTo(list);
    };
  }

  private static Section patch(SectionText header, Source source) {
    List<Step> steps = new ArrayList<>();
    for (Patch patch : Patches.parse(source, false)) {
      List<Change> edits = patch.parts().stream().map(ChangeSections::change).toList();
      Change change = draft -> edits.forEach(edit -> edit.applyTo(draft));
      steps.add(
          header.marked
              ? new Step.Trial(header.at, patch.metadata(), change)
              : new Step.Temporary(header.at, change, true));
    }
    String digest = MutantIds.hash(source.lines().toNormalText());
    return list -> list.addChange(steps, digest);
  }

  private static Change change(Patch.Part part) {
    if (part instanceof Patch.Edit edit) {
      return edit.change();
    }
    throw Problem.syntax(
        part.at(),
        "git.revert, git.tag and git.commit cannot stand in a scenario",
        "Apply this patch with 'edith apply'.");
  }

  private static Section copyLine(SectionText header) {
    Cursor cursor = header.cursor;
    Cursor.Mark start = cursor.mark();
    Location at = cursor.location();
    String source = cursor.string();
    if (source == null) {
      String text = cursor.raw();
      cursor.reset(start);
      source = text.substring(0, Math.max(0, text.indexOf(ARROW))).strip();
      cursor.advance(source.length());
    }
    cursor.skipSpaces();
    if (!cursor.accept(ARROW)) {
      cursor.reset(start);
      List<Value> names = header.words();
      return list ->
          names.forEach(name -> list.add(new Step.Copy(name.at(), list.input, name.text(), null)));
    }
    String target = cursor.value().text();
    if (source.isEmpty() || target.isEmpty()) {
      throw Problem.syntax(at, "an arrow needs a name on each side", "Write source -> target.");
    }
    String from = source;
    return list -> list.add(new Step.Copy(at, list.input, from, target));
  }
}
