package dev.edith.patch.searchreplace;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Hunk;
import dev.edith.patch.PatchHeader;
import dev.edith.patch.Patcher;
import dev.edith.patch.match.HunkSearch;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the text between a block and the one before it says of its file. Whether a word is a name
 * can depend on what files there are, so that is decided only when the block is applied.
 *
 * @param start the index of the first line that belongs to the block
 * @param label the nearest path that stands alone on its line, or empty
 * @param word a word that stands alone between that and the block, or empty
 * @param mentions the words of the prose between the two that may be paths
 */
public record BlockHeading(int start, String label, String word, List<String> mentions) {
  public static BlockHeading above(Source source, int opening) {
    int start = opening;
    String label = "";
    String word = "";
    List<String> mentions = new ArrayList<>();
    boolean prose = false;
    for (int line = opening - 1; line >= 0; line--) {
      String text = Spaces.trim(source.line(line));
      String named = FileLabel.of(text);
      boolean listed = text.startsWith("- ") || text.startsWith("* ");
      if (Marker.REPLACE.is(text) || PatchHeader.fieldOf(text) != null) {
        break;
      } else if (!named.isEmpty() && !(listed && (prose || !label.isEmpty()))) {
        if (!label.isEmpty() && !FileLabel.agree(label, named)) {
          throw source.error(
              line,
              "this names another file for the block below than " + label,
              "Keep one path, alone on the line above the block.");
        }
        label = named.length() > label.length() ? named : label;
        start = line;
      } else if (isTag(text)) {
        start = start == line + 1 && !text.contains("</") ? line : start;
      } else if (!text.isEmpty() && Fences.marks(text).isEmpty()) {
        if (!label.isEmpty()) {
          break;
        }
        String bare = FileLabel.bare(text);
        boolean alone = !bare.contains(" ") && (!text.endsWith(":") || text.contains("`"));
        if (!prose && alone && Hunk.hasWords(List.of(bare)) && !text.endsWith(".")) {
          word = bare;
        } else {
          boolean nearest = !prose;
          FileLabel.words(text).stream()
              .filter(each -> nearest || FileLabel.isPath(each) || FileLabel.isFile(each))
              .forEach(mentions::add);
        }
        start = prose ? start : line;
        prose = true;
      }
    }
    return new BlockHeading(start, label, word, List.copyOf(mentions));
  }

  /** The file's name as the patch writes it; {@code last} is that of the block before, or empty. */
  String file(Patcher patcher, Hunk block, String last) {
    if (exists(patcher, word) && (label.isEmpty() || !FileLabel.isLanguage(word))) {
      return word;
    }
    Set<String> named = new LinkedHashSet<>();
    if (!word.isEmpty() && !FileLabel.isLanguage(word)) {
      named.add(word);
    }
    for (String mention : mentions) {
      if (exists(patcher, mention)) {
        named.add(mention);
      } else if (FileLabel.isFile(mention)) {
        named.add(FileLabel.agree(mention, last) ? last : mention);
      }
    }
    String chosen = label;
    if (chosen.isEmpty() && named.size() <= 1) {
      chosen = named.stream().findFirst().orElse(last);
      // A sentence may only refer to a file, while the block goes on with the one before.
      named.add(chosen.equals(word) ? word : last);
    }
    named.remove(chosen);
    if (chosen.isEmpty() || named.stream().anyMatch(rival -> holds(patcher, rival, block))) {
      throw new Problem(Problem.Kind.AMBIGUOUS, "this block does not say which file it is for")
          .hint("Put the file's path alone on the line above the block.");
    }
    return chosen;
  }

  private static boolean holds(Patcher patcher, String name, Hunk block) {
    if (!exists(patcher, name)) {
      return false;
    }
    Lines lines = Lines.of(patcher.draft().read(TreePath.of(patcher.options().path(name))).bytes());
    return new HunkSearch(lines, List.of(block), false).has(block.before());
  }

  private static boolean exists(Patcher patcher, String name) {
    try {
      return !name.isEmpty()
          && patcher.draft().type(TreePath.of(patcher.options().path(name))) == Tree.Type.FILE;
    } catch (Problem noPath) {
      return false;
    }
  }

  /** A tag may stand for a fence, with a language after it, as in {@code <source>python}. */
  private static boolean isTag(String text) {
    return text.matches("(</?\\w[^<>.]*>)+\\w*");
  }
}
