package dev.edith.patch;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Typography;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the fields {@code commitmsg:}, {@code author:} and {@code repo:} into metadata. */
public final class PatchHeader {
  public static final String MESSAGE = "commitmsg:";
  static final String AUTHOR = "author:";
  static final String REPO = "repo:";

  private final List<String> message = new ArrayList<>();
  private @Nullable Identity author;
  private @Nullable String repo;
  private final boolean needsAuthor;

  /** Unless {@code needsAuthor}, the author is left unread. */
  public PatchHeader(boolean needsAuthor) {
    this.needsAuthor = needsAuthor;
  }

  /** Takes the text if it is a field, and says whether it was. Each message field adds a line. */
  public boolean offer(String text, Location at) {
    String field = fieldOf(text);
    if (field == null) {
      return false;
    }
    String rest = text.substring(field.length());
    String value = Typography.plain(rest).startsWith(" ") ? rest.substring(1) : rest;
    if (field.equals(MESSAGE)) {
      addMessageLine(message.isEmpty() ? value.strip() : value, at);
    } else if (field.equals(AUTHOR)) {
      if (needsAuthor) {
        Identity named = Problem.locating(at, () -> Identity.parse(value));
        requireAgreement(author, named, field, at);
        author = named;
      }
    } else if (!value.isBlank()) {
      requireAgreement(repo, value.strip(), field, at);
      repo = value.strip();
    }
    return true;
  }

  public void addMessageLine(String line, Location at) {
    if (line.indexOf('\0') >= 0) {
      throw Problem.syntax(at, "a commit message cannot hold a NUL", "Remove that character.");
    }
    if (!message.isEmpty() || !line.isBlank()) {
      message.add(line.stripTrailing());
    }
  }

  @Nullable String repo() {
    return repo;
  }

  public Metadata metadata() {
    String text = String.join("\n", message).stripTrailing();
    return new Metadata(text.isEmpty() ? null : text, author, null, repo);
  }

  /**
   * The lines that say the metadata, each behind the prefix. An author without an address cannot be
   * said. Unless {@code repeatField}, only the message's first line names its field.
   */
  public static String write(Metadata metadata, String prefix, boolean repeatField) {
    List<String> lines = new ArrayList<>();
    if (metadata.repo() != null) {
      lines.add(REPO + " " + metadata.repo());
    }
    if (metadata.message() != null && !metadata.message().isBlank()) {
      String field = MESSAGE + " ";
      for (String line : metadata.message().strip().split("\n", -1)) {
        lines.add(field + line);
        field = repeatField ? field : "";
      }
    }
    Identity author = metadata.author();
    if (author != null && !author.name().isBlank() && !author.email().isBlank()) {
      lines.add(AUTHOR + " " + author);
    }
    return Lines.terminated(lines.stream().map(line -> (prefix + line).stripTrailing()).toList());
  }

  /** The field that the text starts with, in any letter case. */
  public static @Nullable String fieldOf(String text) {
    for (String field : List.of(MESSAGE, AUTHOR, REPO)) {
      if (text.regionMatches(true, 0, field, 0, field.length())) {
        return field;
      }
    }
    return null;
  }

  private static void requireAgreement(
      @Nullable Object earlier, Object value, String field, Location at) {
    if (earlier != null && !earlier.equals(value)) {
      throw Problem.syntax(at, "'" + field + "' is given twice", "Keep one of the two lines.");
    }
  }
}
