package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Patch;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/** XGit: blocks that each name an instruction and a path, with parameters and a body. */
public final class XgitFormat extends Format {
  public static final String END = "=== end ===";
  public static final String EOF = "=== PATCH EOF ===";

  public XgitFormat() {
    super("an XGit patch", "=== instruction: \"path\" ===", EOF);
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return Block.opens(Margin.trim(source.line(line)));
  }

  @Override
  public boolean isFragment(Source source, int line) {
    return Margin.trim(source.line(line)).equals(END);
  }

  /** Blocks that edit files, while they follow on, are one change. Tags come last. */
  @Override
  public Reading read(Opening opening) {
    Source source = opening.source();
    List<Patch.Part> parts = new ArrayList<>();
    List<Patch.Part> tags = new ArrayList<>();
    XgitChange change = null;
    int line = opening.line();
    while (!closesAt(source, line)) {
      Block block = Block.read(source, line);
      switch (block.name()) {
        case "git.reset" ->
            throw new Problem(
                    Problem.Kind.REFUSED, "git.reset is refused, because it discards work")
                .at(block.at())
                .hint("Use git.revert to undo a commit, or run git reset yourself.");
        case "git.commit" -> {
          new Parameters(block).withoutBody();
          parts.add(new Patch.CommitAll(block.at()));
        }
        case "git.revert" -> {
          parts.add(revert(block));
          change = null;
        }
        case "git.tag" -> tags.add(tag(block));
        default -> {
          if (change == null) {
            change = new XgitChange(opening);
            parts.add(new Patch.Edit(block.at(), change));
          }
          change.add(block);
        }
      }
      line = source.skipBlank(block.to() + 1, source.size());
      if (line == source.size() || source.line(line).startsWith("```")) {
        throw unended(source.at(line, 0));
      }
    }
    parts.addAll(tags);
    for (Patch.Part part : parts) {
      if (part instanceof Patch.CommitAll && parts.size() > 1) {
        throw Problem.syntax(
            part.at(), "git.commit must be alone in its patch", "Put it in a patch of its own.");
      }
    }
    return opening.read(List.copyOf(parts), line + 1);
  }

  private static Patch.Revert revert(Block block) {
    Parameters given = new Parameters(block, "ref", "no_commit");
    // A revert never makes a commit of its own, so both values mean the same here.
    boolean unused = given.flag("no_commit", false);
    String ref = given.textOrBody("ref");
    return new Patch.Revert(block.at(), ref != null ? ref : given.required("ref"));
  }

  private static Patch.Tag tag(Block block) {
    Parameters given = new Parameters(block, "name", "message", "ref", "annotate", "force");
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
}
