package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.UnifiedFormat;
import dev.edith.patch.xgit.XgitLineEdit.Action;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spelling;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** The table of instructions, and how a block becomes each of those that edit files. */
final class XgitInstructions {
  static final List<String> NAMES =
      words(
          "line.insert_before line.insert_block_before line.insert line.insert_after"
              + " line.insert_block_after line.append line.replace_line line.replace"
              + " line.replace_block line.delete_line line.delete line.delete_block block.replace"
              + " block.delete file.write file.append file.prepend file.delete file.move file.chmod"
              + " file.eol file.binary file.image git.diff git.revert git.tag git.commit git.reset");

  private static final List<String> LINE_PARAMETERS =
      words(
          "keys lineno nthl offset icase start_keys start_lineno nthb end_keys end_lineno"
              + " ensure_nl allow_noop strict");

  private XgitInstructions() {}

  static void requireKnown(String name, Location at) {
    if (!NAMES.contains(name)) {
      throw Problem.syntax(
          at,
          "'" + name + "' is no XGit instruction",
          Spelling.nearest(name, NAMES)
              .map(nearest -> "Did you mean " + nearest + "?")
              .orElse("They are " + String.join(", ", NAMES) + "."));
    }
  }

  static XgitInstruction read(Block written, Format.Opening opening) {
    Block block =
        written.path().isEmpty()
            ? written
            : written.about(opening.path(written.path(), written.at()));
    return switch (block.name()) {
      case "line.insert_before", "line.insert_block_before", "line.insert" ->
          lineEdit(block, Action.INSERT_BEFORE);
      case "line.insert_after", "line.insert_block_after", "line.append" ->
          lineEdit(block, Action.INSERT_AFTER);
      case "line.replace_line", "line.replace", "line.replace_block", "block.replace" ->
          lineEdit(block, Action.REPLACE);
      case "line.delete_line", "line.delete", "line.delete_block", "block.delete" ->
          lineEdit(block, Action.DELETE);
      case "file.write" -> new FileEdit.Write(block.at(), block.path(), wholeBody(block));
      case "file.append" -> new FileEdit.Extend(block.at(), block.path(), wholeBody(block), true);
      case "file.prepend" -> new FileEdit.Extend(block.at(), block.path(), wholeBody(block), false);
      case "file.binary", "file.image" -> binary(block);
      case "file.delete" -> {
        withoutBody(block);
        yield new FileEdit.Delete(block.at(), block.path());
      }
      case "file.move" -> move(block, opening);
      case "file.chmod" -> chmod(block);
      case "file.eol" -> eol(block);
      case "git.diff" -> diff(block, opening.options());
      default -> throw new IllegalArgumentException(block.name() + " edits no file");
    };
  }

  private static XgitInstruction lineEdit(Block block, Action action) {
    Parameters given = new Parameters(block, LINE_PARAMETERS);
    if (action == Action.DELETE) {
      given.requireNoBody();
    }
    List<String> body = action == Action.DELETE ? List.of() : given.body();
    return new XgitLineEdit(
        block.at(),
        block.name(),
        block.path(),
        action,
        Locator.read(block, given),
        body,
        given.flag("ensure_nl", true),
        given.flag("allow_noop", false),
        given.flag("strict", false));
  }

  private static XgitInstruction move(Block block, Format.Opening opening) {
    String to = withoutBody(block, "to").required("to");
    boolean quoted = to.length() >= 2 && to.startsWith("\"") && to.endsWith("\"");
    return new FileEdit.Move(
        block.at(),
        block.path(),
        opening.path(quoted ? to.substring(1, to.length() - 1) : to, block.at()));
  }

  private static XgitInstruction chmod(Block block) {
    Parameters given = withoutBody(block, "mode");
    String mode = given.required("mode");
    if (!mode.matches("(0|0o|100)?[0-7]{3}")) {
      throw given.invalid("mode", "is not an octal mode", "Write three digits, such as 755.");
    }
    int bits = Integer.parseInt(mode.substring(mode.length() - 3), 8);
    return new FileEdit.Chmod(block.at(), block.path(), bits);
  }

  private static XgitInstruction eol(Block block) {
    Parameters given = withoutBody(block, "style");
    String style = given.required("style").toLowerCase(Locale.ROOT);
    if (!style.equals("lf") && !style.equals("crlf")) {
      throw given.invalid("style", "is no kind of line end", "Write lf or crlf.");
    }
    return new FileEdit.Eol(block.at(), block.path(), style.equals("crlf"));
  }

  private static XgitInstruction binary(Block block) {
    String text = String.join("", wholeBody(block)).replaceAll("[ \t]", "");
    try {
      if (!text.isEmpty()) {
        byte[] bytes = Base64.getDecoder().decode(text);
        return new FileEdit.Binary(block.at(), block.name(), block.path(), bytes);
      }
    } catch (IllegalArgumentException e) {
      throw Problem.syntax(
          block.at(),
          "the body of " + block.name() + " is not Base64",
          "It may hold only letters, digits, + and /, and = at its end.");
    }
    throw noBody(block);
  }

  private static XgitInstruction diff(Block block, PatchOptions options) {
    Source body = block.source().slice(block.from(), block.to());
    int start = skipWrapping(body, 0);
    if (start == body.size()) {
      throw noBody(block);
    }
    UnifiedFormat.Diff diff = UnifiedFormat.read(body, start, true, options);
    int rest = skipWrapping(body, diff.end());
    if (rest < body.size()) {
      throw Problem.syntax(
          body.at(rest, 0),
          "this line is no part of a unified diff",
          "The body of git.diff is a diff and nothing else. In a hunk, start it with a space, - or +.");
    }
    return new FileEdit.Diff(block.at(), diff.operations());
  }

  private static int skipWrapping(Source body, int from) {
    int line = from;
    while (line < body.size() && (body.line(line).isBlank() || body.line(line).startsWith("```"))) {
      line++;
    }
    return line;
  }

  private static Parameters withoutBody(Block block, String... names) {
    Parameters given = new Parameters(block, List.of(names));
    given.requireNoBody();
    return given;
  }

  private static List<String> wholeBody(Block block) {
    if (block.from() == block.to()) {
      throw noBody(block);
    }
    return block.lines(block.from());
  }

  private static Problem noBody(Block block) {
    return Problem.syntax(
        block.at(),
        block.name() + " needs a body",
        "Put it on the lines below this one. To make an empty file, use git.diff.");
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
