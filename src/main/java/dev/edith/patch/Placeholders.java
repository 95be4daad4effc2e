package dev.edith.patch;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Recognises the comments, such as "... rest unchanged ...", that stand for code left out. */
final class Placeholders {
  private static final int LONGEST = 120;

  /** Compiled on first use, which few patches come to. */
  private static final class Phrases {
    static final Pattern BESIDE_DOTS =
        Pattern.compile(
            "\\b(rest|remain(s|ing|der)?|existing|unchanged|same|omitted|previous|other|truncated)\\b");
    static final Pattern ALONE =
        Pattern.compile(
            "\\W*((the )?(rest|remainder)( of( the| your| this)? (code|file|class|function|method|module"
                + "|implementation|component|content|config|logic|script)s?( here| goes here)?)"
                + "|((the |all |keep )?(rest|remainder|remaining|existing|other|previous|everything else)( \\w+){0,4}|code)"
                + " \\(?(unchanged|(remains?|stays?) the same|as before|omitted)"
                + "|(keep |your )?existing (code|content|methods|functions|imports)( here| goes here)?"
                + "|unchanged)( for brevity)?\\W*");
  }

  private Placeholders() {}

  static boolean is(String line) {
    int start = Margin.width(line);
    if (start == line.length()
        || line.length() - start > LONGEST
        || "/#<;-([{.…%".indexOf(line.charAt(start)) < 0) {
      return false;
    }
    String text = line.strip().replace("…", "...").toLowerCase(Locale.ROOT);
    // Dots that a name follows directly are a spread, as in "...rest".
    if (text.contains("... ") || (text.contains("...") && isComment(text))) {
      return Phrases.BESIDE_DOTS.matcher(text).find();
    }
    return hasKeyword(text) && text.indexOf(' ') > 0 && Phrases.ALONE.matcher(text).matches();
  }

  private static boolean isComment(String text) {
    return text.startsWith("/") || text.startsWith("#") || text.startsWith("<!--");
  }

  private static boolean hasKeyword(String text) {
    for (String word :
        List.of("rest ", "remain", "existing", "unchanged", "same", "omitted", "as before")) {
      if (text.contains(word)) {
        return true;
      }
    }
    return false;
  }
}
