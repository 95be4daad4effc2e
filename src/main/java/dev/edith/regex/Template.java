package dev.edith.regex;

import static dev.edith.regex.PatternText.END;

import java.util.ArrayList;
import java.util.List;

/** A replacement as Python's {@code re.sub} reads it: text with references to groups. */
public final class Template {
  private static final int LONGEST_NUMBER = 18;

  /** One more than there are groups; they alternate. */
  private final String[] texts;

  private final int[] groups;

  private Template(List<String> texts, List<Integer> groups) {
    this.texts = texts.toArray(new String[0]);
    this.groups = groups.stream().mapToInt(Integer::intValue).toArray();
  }

  static Template parse(PatternText text, Groups known) {
    List<String> texts = new ArrayList<>();
    List<Integer> groups = new ArrayList<>();
    StringBuilder literal = new StringBuilder();
    while (text.peek() != END) {
      text.blame(text.index());
      int character = text.take("\\") ? text.octal() : text.next();
      if (character != END) {
        literal.appendCodePoint(character);
        continue;
      }
      int group = reference(text, known);
      if (group == END) {
        literal.append(escape(text));
      } else {
        groups.add(group);
        texts.add(literal.toString());
        literal.setLength(0);
      }
    }
    texts.add(literal.toString());
    return new Template(texts, groups);
  }

  public String expand(Match match) {
    if (groups.length == 0) {
      return texts[0];
    }
    StringBuilder out = new StringBuilder(texts[0]);
    for (int i = 0; i < groups.length; i++) {
      PythonRegex.checkSize(out.append(match.group(groups[i])).append(texts[i + 1]).length());
    }
    return out.toString();
  }

  private static int reference(PatternText text, Groups known) {
    String number = text.digits(10, 2);
    if (number.isEmpty() && text.take("g")) {
      if (!text.take("<")) {
        throw text.error("\\g needs a group in angle brackets, as in \\g<1>");
      }
      int start = text.index();
      number = text.digits(10, LONGEST_NUMBER);
      if (number.isEmpty() || !text.take(">")) {
        text.moveTo(start);
        return known.named(text.name('>'), text);
      }
    }
    return number.isEmpty() ? END : known.numbered(Long.parseLong(number), text);
  }

  private static String escape(PatternText text) {
    int letter = text.escaped();
    if (PatternText.control(letter) != END) {
      return Character.toString(PatternText.control(letter));
    }
    if (PatternText.isAsciiLetter(letter)) {
      throw text.unknownEscape(letter);
    }
    return "\\" + Character.toString(letter);
  }
}
