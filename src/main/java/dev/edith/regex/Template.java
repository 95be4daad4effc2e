package dev.edith.regex;

import static dev.edith.regex.PatternText.END;

import java.util.ArrayList;
import java.util.List;

/**
 * A replacement as Python's {@code re.sub} reads it: text with references to groups.
 *
 * @param texts one more than there are groups; they alternate
 */
public record Template(List<String> texts, List<Integer> groups) {
  private static final int LONGEST_NUMBER = 18;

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
    StringBuilder out = new StringBuilder(texts.get(0));
    for (int i = 0; i < groups.size(); i++) {
      PythonRegex.checkSize(
          out.append(match.group(groups.get(i))).append(texts.get(i + 1)).length());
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
