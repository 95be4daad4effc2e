package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.Operations;
import dev.edith.patch.Patcher;
import dev.edith.patch.unified.DiffParser;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.search.KeyScanner;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The instructions that edit files, each read from its block, to be applied in order. */
final class XgitChange implements Operations {

  private final Format.Opening opening;
  private final List<Consumer<XgitFiles>> instructions = new ArrayList<>();
  private final Set<String> keys = new HashSet<>();

  XgitChange(Format.Opening opening) {
    this.opening = opening;
  }

  void add(Block block) {
    String path = block.path().isEmpty() ? "" : opening.path(block.path(), block.at());
    Consumer<XgitFiles> edit = read(block, path);
    instructions.add(files -> files.patcher.attempt(block.at(), () -> edit.accept(files)));
  }

  @Override
  public void applyTo(Patcher patcher) {
    XgitFiles files = new XgitFiles(patcher, new KeyScanner(keys));
    instructions.forEach(instruction -> instruction.accept(files));
  }

  private Consumer<XgitFiles> read(Block block, String path) {
    String name = block.name();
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
        new Parameters(block).withoutBody();
        return files -> files.delete(path);
      }
      case "file.move" -> {
        String written = new Parameters(block, "to").withoutBody().required("to");
        String to = opening.path(written.replaceFirst("^\"(.*)\"$", "$1"), block.at());
        return files -> files.move(path, to);
      }
      case "file.chmod" -> {
        Parameters given = new Parameters(block, "mode").withoutBody();
        String mode = given.required("mode");
        if (!mode.matches("(0|0o|100)?[0-7]{3}")) {
          throw given.invalid("mode", "is not an octal mode", "Write three digits, such as 755.");
        }
        return files -> files.chmod(path, Integer.parseInt(mode.substring(mode.length() - 3), 8));
      }
      case "file.eol" -> {
        Parameters given = new Parameters(block, "style").withoutBody();
        String style = given.required("style");
        if (!style.matches("(?i)lf|crlf")) {
          throw given.invalid("style", "is no kind of line end", "Write lf or crlf.");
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
      throw block.error(
          "the body of " + block.name() + " is not Base64",
          "It may hold only letters, digits, + and /, and = at its end.");
    }
  }

  private Operations diff(Block block) {
    Source body = block.source().slice(block.from(), block.to());
    int start = skipWrapping(body, 0);
    if (start == body.size()) {
      throw block.noBody();
    }
    DiffParser.Diff diff = new DiffParser(body, start, true, opening.options()).read();
    int rest = skipWrapping(body, diff.end());
    if (rest < body.size()) {
      throw Problem.syntax(
          body.at(rest, 0),
          "this line is no part of a unified diff",
          "The body of git.diff is a diff and nothing else. In a hunk, start it with a space, - or +.");
    }
    return diff.operations();
  }

  private static int skipWrapping(Source body, int from) {
    return body.find(from, line -> !line.isBlank() && !line.startsWith("```"));
  }
}
