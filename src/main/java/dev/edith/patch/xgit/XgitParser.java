package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Patch;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/** Reads the blocks of one patch. Those that edit files, while they follow on, are one change. */
final class XgitParser {
  private final Format.Opening opening;
  private final Source source;
  private final List<Patch.Part> parts = new ArrayList<>();
  private final List<Patch.Part> tags = new ArrayList<>();
  private final List<XgitInstruction> pending = new ArrayList<>();

  XgitParser(Format.Opening opening) {
    this.opening = opening;
    this.source = opening.source();
  }

  Format.Reading read() {
    int line = opening.line();
    while (!Margin.trim(source.line(line)).equals(XgitFormat.EOF)) {
      Block block = Block.read(source, line);
      add(block);
      line = nextText(block.to() + 1);
    }
    flush();
    parts.addAll(tags);
    for (Patch.Part part : parts) {
      if (part instanceof Patch.CommitAll && parts.size() > 1) {
        throw Problem.syntax(
            part.at(), "git.commit must be alone in its patch", "Put it in a patch of its own.");
      }
    }
    return opening.read(List.copyOf(parts), line + 1);
  }

  private void add(Block block) {
    switch (block.name()) {
      case "git.reset" ->
          throw new Problem(Problem.Kind.REFUSED, "git.reset is refused, because it discards work")
              .at(block.at())
              .hint("Use git.revert to undo a commit, or run git reset yourself.");
      case "git.commit" -> {
        new Parameters(block, List.of()).requireNoBody();
        parts.add(new Patch.CommitAll(block.at()));
      }
      case "git.revert" -> {
        Parameters given = new Parameters(block, List.of("ref", "no_commit"));
        // A revert never makes a commit of its own, so both values mean the same here.
        boolean unused = given.flag("no_commit", false);
        String ref = given.textOrBody("ref");
        flush();
        parts.add(new Patch.Revert(block.at(), ref != null ? ref : given.required("ref")));
      }
      case "git.tag" -> tags.add(tag(block));
      default -> pending.add(XgitInstructions.read(block, opening));
    }
  }

  private static Patch.Tag tag(Block block) {
    Parameters given =
        new Parameters(block, List.of("name", "message", "ref", "annotate", "force"));
    String ref = given.textOrBody("ref");
    String name = given.required("name");
    String message = given.text("message");
    if (given.flag("annotate", message != null)) {
      message = message != null ? message : name;
    } else if (message != null) {
      throw given.invalid(
          "annotate", "is off, so the message would be lost", "Remove one of the two.");
    }
    return new Patch.Tag(block.at(), name, message, ref, given.flag("force", false));
  }

  private void flush() {
    if (!pending.isEmpty()) {
      parts.add(new Patch.Edit(pending.get(0).at(), XgitFiles.change(List.copyOf(pending))));
      pending.clear();
    }
  }

  private int nextText(int from) {
    int line = source.skipBlank(from, source.size());
    if (line == source.size() || source.line(line).startsWith("```")) {
      throw Problem.syntax(
          source.at(line, 0),
          "the patch is truncated: '" + XgitFormat.EOF + "' is missing",
          "If nothing was cut off, close the patch with that line.");
    }
    return line;
  }
}
