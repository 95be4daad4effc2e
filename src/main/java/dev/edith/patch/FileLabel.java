package dev.edith.patch;

import dev.edith.text.Spaces;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A line of a reply that names a file, among the Markdown and labels that models put around it. */
public final class FileLabel {
  private static final int LONGEST = 1000;

  /** One layer of what surrounds a name, which is the group that matches. */
  private static final Pattern LAYER =
      Pattern.compile(
          "^(?:(?:<!--|/\\*|//|#|[-*] |\\d+\\. )(.*)" // a comment, a heading or a list item
              + "|(.*)(?:-->|\\*/|:| \\([^(]*\\))" // a comment's end, a colon or a remark
              + "|\\*\\*(.+)\\*\\*|\\*(.+)\\*|`(.+)`|\"(.+)\"|'(.+)'" // emphasis or quotes
              + "|(?i:\\**(?:new )?(?:file(?:name|path)?|path)\\**:(?:\\*\\* )?)(.*)" // a label
              + ")\\z");

  /** Extensions that tell "app.py" from "os.path" where no such file exists. */
  private static final Set<String> EXTENSIONS =
      Set.of(
          ("astro bash bat c cc cfg cjs clj cmake conf cpp cs css csv dart env erl ex exs"
                  + " go gradle groovy h hpp hs html ini java jl js json jsx kt kts less lua m md mjs mod php pl properties proto ps1 py pyi r rb"
                  + " rs rst sass scala scss sh sql svelte svg swift tex tf toml ts tsx txt vue xml yaml yml zig")
              .split(" "));

  /** What a fence leaves behind when it is copied from a rendered page, besides an extension. */
  private static final Set<String> LANGUAGES =
      Set.of(
          ("c++ c# code copy csharp diff elixir golang haskell javascript kotlin markdown perl"
                  + " plaintext powershell python ruby rust shell text typescript")
              .split(" "));

  private static final Pattern TAG =
      Pattern.compile(
          "<(?:file_?)?(?:path|name)>([^<]+)</|^<\\w+[^<>]*? (?:file_?)?(?:path|name|file)=[\"']([^\"']+)");

  /** The path that a line gives alone, in a tag, or as in {@code ```python:a.py}; else empty. */
  public static String of(String line) {
    if (line.length() > LONGEST) {
      return "";
    }
    Matcher tag = TAG.matcher(line.strip());
    if (tag.find()) {
      return tag.group(tag.group(1) == null ? 2 : 1).strip();
    }
    String name =
        bare(Fences.marks(line).isEmpty() ? line : Fences.info(line).replaceFirst(".*[:= ]", ""));
    // As in "docs/first steps.md".
    boolean spaced = name.matches("[^ ]+/[^/.]* [^/.]*\\.\\w+") && isPath(name.replace(' ', '_'));
    return isPath(name) || isFile(name) || spaced ? name : "";
  }

  /** The words of a sentence, without the punctuation and Markdown around them. */
  public static List<String> words(String sentence) {
    return List.of(sentence.split("[\\s`*\"'(),;:!?<>=\\[\\]#“”‘’，。：、（）]+|\\.(\\s|$)"));
  }

  /** Whether a word reads as a file's name, even if there is no such file. */
  public static boolean isFile(String word) {
    String name = word.substring(word.lastIndexOf('/') + 1);
    int dot = name.lastIndexOf('.');
    return dot > 0
        ? isPath(word)
            && !word.startsWith("//")
            && (EXTENSIONS.contains(name.substring(dot + 1)) || word.contains("/"))
        : name.matches(
            "(Make|Docker|Gem|Proc|Rake|Just)file|LICENSE|\\.(env|\\w+(ignore|rc|config))");
  }

  public static boolean isLanguage(String word) {
    String name = word.toLowerCase(Locale.ROOT);
    return LANGUAGES.contains(name) || (name.length() > 1 && EXTENSIONS.contains(name));
  }

  /** Whether two names are the same but for leading folders. */
  public static boolean agree(String one, String other) {
    return ("/" + one).endsWith("/" + other) || ("/" + other).endsWith("/" + one);
  }

  /** Whether a path has a Markdown escape, emphasis, a link or quotes in it. */
  static boolean hasMarkup(String path) {
    return path.matches(
        ".*(\\\\\\p{Punct}|\\*\\*|`|\\]\\().*|[<\"'*].*[>\"'*]|\\[[^/]*\\.\\w+\\]|\\p{So}.*");
  }

  /** The line without heading marks, list marks, emphasis, quotes, a label and a final colon. */
  public static String bare(String line) {
    String text = Spaces.trim(line);
    for (Matcher layer = LAYER.matcher(text);
        text.length() < LONGEST && layer.reset(text).matches(); ) {
      text = Spaces.trim(layer.replaceFirst("$1$2$3$4$5$6$7$8"));
    }
    return text;
  }

  /** Whether the text is one word with a folder or an extension, whatever files exist. */
  public static boolean isPath(String text) {
    return text.length() < LONGEST
        && text.matches("(?=[^\\s:<>=`*\"{};,]*$).*[./]\\p{L}[^./]*(?<=[\\p{L}\\d])");
  }
}
