package dev.edith.patch.xgit;

import dev.edith.patch.LineParser;
import dev.edith.patch.Opening;
import dev.edith.patch.Operations;
import dev.edith.patch.Patch;
import dev.edith.patch.unified.DiffParser;
import dev.edith.text.KeyScanner;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Reads XGit: blocks that each name an instruction and a path, with parameters and a body. */
public final class XgitParser extends LineParser {
  public static final String END = "=== end ===";
  public static final String EOF = "=== PATCH EOF ===";

  private final Opening opening;

  /** All that the line instructions will seek, so that one pass over a file finds them. */
  private final Set<String> keys = new HashSet<>();

  public XgitParser(Opening opening) {
    super(opening.source(), opening.line());
    this.opening = opening;
  }

  /** Blocks that edit files, while they follow on, are one change. Tags come last. */
  public Opening.Reading read() {
    List<Patch.Part> parts = new ArrayList<>();
    List<Patch.Part> tags = new ArrayList<>();
    List<Consumer<XgitFiles>> edits = null;
    while (!trimmed().equals(EOF)) {
      Block block = new Block(source, line);
      switch (block.instruction) {
        case "git.reset" ->
            throw new Problem(
                    Problem.Kind.REFUSED, "git.reset is refused, because it discards work")
                .at(block.at)
                .hint("Use git.revert to undo a commit, or run git reset yourself.");
        case "git.commit" -> parts.add(new Patch.CommitAll(block.takes().withoutBody().at));
        case "git.revert" -> {
          parts.add(revert(block));
          edits = null;
        }
        case "git.tag" -> tags.add(tag(block));
        default -> {
          if (edits == null) {
            edits = new ArrayList<>();
            parts.add(new Patch.Edit(block.at, inOrder(edits)));
          }
          Consumer<XgitFiles> edit = edit(block);
          edits.add(files -> files.patcher.attempt(block.at, () -> edit.accept(files)));
        }
      }
      line = block.end + 1;
      if (!skipBlank(source.size()) || text().startsWith("```")) {
        throw unended(EOF);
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

  private Operations inOrder(List<Consumer<XgitFiles>> edits) {
    return patcher -> {
      XgitFiles files = new XgitFiles(patcher, new KeyScanner(keys));
      edits.forEach(edit -> edit.accept(files));
    };
  }

  private static Patch.Revert revert(Block block) {
    block.takes("ref", "no_commit");
    // A revert never makes a commit of its own, so both values mean the same here.
    boolean unused = block.flag("no_commit", false);
    String ref = block.textOrBody("ref");
    return new Patch.Revert(block.at, ref != null ? ref : block.required("ref"));
  }

  private static Patch.Tag tag(Block block) {
    block.takes("name", "message", "ref", "annotate", "force");
    String ref = block.textOrBody("ref");
    String name = block.required("name");
    String message = block.value("message");
    if (block.flag("annotate", message != null)) {
      message = message != null ? message : name;
    } else if (message != null) {
      throw block.invalid(
          "annotate", "is off, so the message would be lost", "Remove one of the two.");
    }
    return new Patch.Tag(block.at, name, message, ref, block.flag("force", false));
  }

  private Consumer<XgitFiles> edit(Block block) {
    String path = block.path.isEmpty() ? "" : opening.path(block.path, block.at);
    String name = block.instruction;
    switch (name) {
      case "file.write" -> {
        List<String> body = block.body();
        return files -> files.write(path, body);
      }
      case "file.append", "file.prepend" -> {
        List<String> body = block.body();
        return files -> files.extend(name, path, body);
      }
      case "file.binary", "file.image" -> {
        byte[] bytes = decode(block);
        return files -> files.writeBinary(name, path, bytes);
      }
      case "file.delete" -> {
        block.takes().withoutBody();
        return files -> files.delete(path);
      }
      case "file.move" -> {
        String written = block.takes("to").withoutBody().required("to");
        String to = opening.path(written.replaceFirst("^\"(.*)\"$", "$1"), block.at);
        return files -> files.move(path, to);
      }
      case "file.chmod" -> {
        String mode = block.takes("mode").withoutBody().required("mode");
        if (!mode.matches("(0|0o|100)?[0-7]{3}")) {
          throw block.invalid("mode", "is not an octal mode", "Write three digits, such as 755.");
        }
        return files -> files.chmod(path, Integer.parseInt(mode.substring(mode.length() - 3), 8));
      }
      case "file.eol" -> {
        String style = block.takes("style").withoutBody().required("style");
        if (!style.matches("(?i)lf|crlf")) {
          throw block.invalid("style", "is no kind of line end", "Write lf or crlf.");
        }
        return files -> files.convert(path, style.equalsIgnoreCase("crlf"));
      }
      case "git.diff" -> {
        Operations diff = diff(block);
        return files -> diff.applyTo(files.patcher);
      }
      default -> {
        XgitLineEdit edit = new XgitLineEdit(block);
        keys.addAll(edit.locator.foldedKeys());
        return files -> edit.applyTo(files.open(path), files.patcher);
      }
    }
  }

  private static byte[] decode(Block block) {
    String text = String.join("", block.body()).replaceAll("[ \t]", "");
    if (text.isEmpty()) {
      throw block.noBody();
    }
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw block.malformed(
          "the body of " + block.instruction + " is not Base64",
          "It may hold only letters, digits, + and /, and = at its end.");
    }
  }

  private Operations diff(Block block) {
    Source body = source.slice(line + 1, block.end);
    int start = skipWrapping(body, 0);
    if (start == body.size()) {
      throw block.noBody();
    }
    DiffParser.Diff diff = new DiffParser(body, start, true, opening.options()).read();
    int rest = skipWrapping(body, diff.end());
    if (rest < body.size()) {
      throw body.error(
          rest,
          "this line is no part of a unified diff",
          "The body of git.diff is a diff and nothing else. In a hunk, start it with a space, - or +.");
    }
    return diff.operations();
  }

  private static int skipWrapping(Source body, int from) {
    return body.find(from, line -> !line.isBlank() && !line.startsWith("```"));
  }
}
