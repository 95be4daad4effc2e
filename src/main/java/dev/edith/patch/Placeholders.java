package dev.edith.patch;

import dev.edith.text.Spaces;
import java.util.Locale;
import java.util.regex.Pattern;

/** Recognises the comments, such as "... rest unchanged ...", that stand for code left out. */
final class Placeholders {
  private static final int LONGEST = 120;

  private static final Pattern BESIDE_DOTS =
      Pattern.compile(
          "\\b(rest|remain(s|ing|der)?|existing|unchanged|same|omitted|previous|other|truncated)\\b");
  private static final Pattern ALONE =
      Pattern.compile(
          "\\W*((the )?(rest|remainder)( of( the| your| this)? (code|file|class|function|method|module"
              + "|implementation|component|content|config|logic|script)s?( here| goes here)?)"
              + "|((the |all |keep )?(rest|remainder|remaining|existing|other|previous|everything else)( \\w+){0,4}|code)"
              + " \\(?(unchanged|(remains?|stays?) the same|as before|omitted)"
              + "|(keep |your )?existing (code|content|methods|functions|imports)( here| goes here)?"
              + "|unchanged)( for brevity)?\\W*");

  static boolean is(String line, String file) {
    int start = Spaces.indentEnd(line);
    if (start == line.length()
        || line.length() - start > LONGEST
        || "/#<;-([{.…%".indexOf(line.charAt(start)) < 0) {
      return false;
    }
    String text = line.strip().replace("…", "...").toLowerCase(Locale.ROOT);
    // Dots that a name follows directly are a spread, as in "...rest".
    if (text.contains("... ") || (text.contains("...") && text.matches("([/#]|<!--).*"))) {
      // In a manual's examples, a comment of dots alone is meant as it stands.
      return BESIDE_DOTS.matcher(text).find()
          || (text.matches("(#|//|/\\*|<!--) ?\\.{3}\\W*") && !file.matches(".*\\.(mdx?|rst)"));
    }
    return text.indexOf(' ') > 0 && ALONE.matcher(text).matches();
  }
}
