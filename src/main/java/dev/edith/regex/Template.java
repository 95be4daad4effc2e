package dev.edith.regex;

import dev.edith.regex.PythonRegex.Match;
import dev.edith.text.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A replacement as Python's {@code re.sub} reads it: text with references to groups. */
public final class Template {
  private static final Pattern NUMBER = Pattern.compile("\\\\g<(\\d{1,18})>");
  private static final Pattern ESCAPE = Pattern.compile("\\\\([abfnrtv\\\\]|[0-7]{1,3})");

  /** A backslash before punctuation stays. */
  private static final Pattern PLAIN = Pattern.compile("[^\\\\]+|\\\\[^\\\\\\p{Alnum}]");

  private final List<Function<Match, String>> parts = new ArrayList<>();

  Template(PatternText text, Groups groups) {
    while (text.startToken()) {
      int group = reference(text, groups);
      String literal = group < 0 ? literal(text) : "";
      parts.add(match -> group < 0 ? literal : match.groups().get(group));
    }
  }

  public String expand(Match match) {
    StringBuilder out = new StringBuilder();
    for (Function<Match, String> part : parts) {
      if (out.append(part.apply(match)).length() > Limits.FILE_BYTES) {
        throw Limits.tooLarge("the replacement", Limits.FILE_BYTES);
      }
    }
    return out.toString();
  }

  /** The group that the text goes on with, or -1. */
  private static int reference(PatternText text, Groups groups) {
    Matcher number = text.take(text.sees("\\g") ? NUMBER : PatternText.REFERENCE);
    if (number != null) {
      return groups.numbered(number.group(1), text);
    } else if (text.take("\\g<")) {
      return groups.named(text.name('>'), text);
    } else if (text.sees("\\g")) {
      throw text.error("\\g needs a group in angle brackets, as in \\g<1>");
    }
    return -1;
  }

  private static String literal(PatternText text) {
    Matcher plain = text.take(PLAIN);
    return plain != null ? plain.group() : Character.toString(text.character(ESCAPE));
  }
}
