package dev.edith.patch.searchreplace;

import dev.edith.patch.Fences;
import dev.edith.patch.FileLabel;
import dev.edith.patch.Hunk;
import dev.edith.patch.Margin;
import dev.edith.patch.PatchHeader;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * What the text between a block and the one before it says of its file. Whether a word is a name
 * can depend on what files there are, so this only collects the evidence.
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
      String text = Margin.trim(source.line(line));
      String named = FileLabel.of(text);
      boolean listed = text.startsWith("- ") || text.startsWith("* ");
      if (Marker.REPLACE.is(text) || PatchHeader.fieldOf(text) != null) {
        break;
      } else if (!named.isEmpty() && !(listed && (prose || !label.isEmpty()))) {
        if (!label.isEmpty() && !FileLabel.agree(label, named)) {
          throw Problem.syntax(
              source.at(line, 0),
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

  /** A tag may stand for a fence, with a language after it, as in {@code <source>python}. */
  private static boolean isTag(String text) {
    return text.matches("(</?\\w[^<>.]*>)+\\w*");
  }
}
