package dev.edith.patch.reader;

import dev.edith.change.Diffs;
import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.TreePath;
import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Hunk;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.Patcher;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A fence that is marked with a file's name, but holds no patch. It is written as that file, or
 * shown to be a quotation, or else refused.
 *
 * @param asFile whether the text offers it as the file, and does not merely mention the name
 */
public record Listing(Location at, String name, boolean asFile, List<String> lines) {
  void applyTo(Draft before, Patcher patcher) {
    Draft draft = patcher.draft();
    PatchOptions options = patcher.options();
    TreePath path = draft.resolve(options.path(name));
    Entry old = draft.find(path);
    if (asFile ? linesOf(old).equals(lines) : isIn(old) || isIn(before.find(path))) {
      return;
    } else if (!asFile || options.reverse() || !Objects.equals(old, before.find(path))) {
      throw refusal(path, "it is no part of the patch");
    } else if (old != null) {
      overwrite(patcher, path);
    } else if (options.destination().files().stream().anyMatch(f -> f.endsWith("/" + path))) {
      throw refusal(path, "only another folder has a file of that name");
    } else {
      patcher.add(path, lines);
    }
  }

  /** An excerpt looks like a file that has lost lines, so only a listing that loses none counts. */
  private void overwrite(Patcher patcher, TreePath path) {
    Lines old = patcher.draft().text(path);
    Hunk hunk = new Hunk(at, old, Diffs.splices(old, lines));
    boolean keepsEnds =
        old.isEmpty() || (lines.contains(old.get(0)) && lines.contains(old.get(old.size() - 1)));
    if (!keepsEnds
        || hunk.changes().stream().anyMatch(it -> it.to() - it.from() > it.lines().size())) {
      throw refusal(path, "it may be only a part of that file");
    }
    patcher.writes(path.toString(), lines, old);
    patcher.fits();
    patcher.log("update", path, hunk.added(), hunk.removed(), "");
    old.splice(hunk.changes());
  }

  private boolean isIn(@Nullable Entry file) {
    return Collections.indexOfSubList(words(linesOf(file)), words(lines)) >= 0;
  }

  private static List<String> linesOf(@Nullable Entry file) {
    return file == null ? List.of() : Lines.of(file.bytes());
  }

  private static List<String> words(List<String> lines) {
    return lines.stream().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  private static Problem refusal(TreePath path, String why) {
    return new Problem(
            Problem.Kind.REFUSED,
            "this fence seems to give new content for " + path + ", but " + why)
        .inFile(path.toString())
        .hint("Make that change in the patch, or remove the fence.");
  }

  /**
   * Tells whether a fence in the prose is marked with a file's name.
   *
   * @param from the index of the prose's first line
   * @param open that of the fence's first line, and {@code close} that of its last
   */
  record Finder(Source source, int from, int open, int close, List<String> lines) {
    private static final String TERMINAL = "(ba|z)?sh|(power)?shell|console|cmd|output";
    private static final String CREATES =
        "(?i).*\\b(create( the| a)?( new)?( file)?|new file)( called| named)?\\W+\\S+\\.\\w+\\W*";

    private static final Pattern HEREDOC = Pattern.compile("(?=.*<<)\\W*cat\\b.*?> *([^\\s<>]+).*");

    Optional<Listing> find() {
      for (String line : lines) {
        Matcher writes = HEREDOC.matcher(line);
        if (writes.matches()) {
          return Optional.of(new Listing(source.at(open, 0), writes.group(1), false, lines));
        }
      }
      int above = source.skipBlank(open - 1, from - 1);
      String sentence = above < from ? "" : source.line(above);
      String comment =
          lines.get(0).matches("(#|//|/\\*|<!--) .*") ? FileLabel.of(lines.get(0)) : "";
      List<String> labels =
          Stream.of(
                  FileLabel.of(source.line(open)),
                  FileLabel.of(sentence),
                  FileLabel.isFile(comment) ? comment : "")
              .filter(name -> !name.isEmpty())
              .distinct()
              .toList();
      List<String> names = labels.isEmpty() ? mentions(above) : labels;
      if (names.isEmpty() || (labels.isEmpty() && isCommand(names.get(0)))) {
        return Optional.empty();
      }
      String name = names.get(0);
      boolean offered = (!labels.isEmpty() || sentence.matches(CREATES)) && names.size() == 1;
      boolean asFile = offered && FileLabel.isFile(name) && !isCommand(name) && endsAtClose();
      Location at = source.at(sentence.contains(name) ? above : open, 0);
      return Optional.of(new Listing(at, name, asFile, lines));
    }

    /** The files in the line above the fence, or else in the heading or label over it. */
    private List<String> mentions(int above) {
      for (int line = above; line >= from && Fences.marks(source.line(line)).isEmpty(); line--) {
        String text = source.line(line);
        boolean heading =
            text.startsWith("#") || (!text.startsWith("-") && !FileLabel.of(text).isEmpty());
        List<String> files =
            FileLabel.words(text).stream().filter(FileLabel::isFile).distinct().toList();
        if (heading || (line == above && !files.isEmpty())) {
          return files;
        }
      }
      return List.of();
    }

    /** Whether the fence shows how to run the file, and not what it holds. */
    private boolean isCommand(String name) {
      boolean script = name.matches(".*\\.(\\w*sh|ps1|bat)|(.*/)?\\.\\w+.*");
      return (Fences.info(source.line(open)).matches(TERMINAL) && !script)
          || (lines.size() <= 2
              && FileLabel.words(lines.get(lines.size() - 1)).stream()
                  .anyMatch(word -> FileLabel.agree(word, name)));
    }

    /** The closing line may be the file's own text, if other fences do not pair up around it. */
    private boolean endsAtClose() {
      String marks = Fences.marks(source.line(open));
      int next =
          source.findIndex(
              open + 1, line -> line != close && Fences.marks(source.line(line)).startsWith(marks));
      if (next == source.size() || next < close) {
        return next > close;
      }
      return Fences.marks(source.line(next)).length() > marks.length()
          || !Fences.isBare(source.line(next))
          || !FileLabel.of(source.line(next - 1)).isEmpty();
    }
  }
}
