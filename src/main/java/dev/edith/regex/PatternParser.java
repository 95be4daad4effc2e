package dev.edith.regex;

import static dev.edith.regex.PatternText.END;

import dev.edith.regex.Node.Greed;
import dev.edith.regex.Node.Width;
import java.util.ArrayList;
import java.util.List;

/** Parses the syntax of Python 3.11's {@code re}, refusing what Python refuses. */
final class PatternParser {
  private static final int DEEPEST = 200;
  private static final long LARGEST_COUNT = 0xFFFF_FFFEL;

  private final PatternText text;
  private final Groups groups;
  private int flags;
  private int depth;

  /** Groups above this number opened inside the look-behind that is being read. */
  private int groupsBeforeLookBehind = Integer.MAX_VALUE;

  private PatternParser(PatternText text, int flags, Groups groups) {
    this.text = text;
    this.flags = flags;
    this.groups = groups;
  }

  /** Parses the whole text, and enters its groups in {@code groups}. */
  static Node parse(PatternText text, int flags, Groups groups) {
    Node pattern = new PatternParser(text, flags, groups).choice();
    if (text.peek() != END) {
      text.blame(text.index());
      throw text.error("this ) closes nothing", "Write \\) for a parenthesis.");
    }
    return pattern;
  }

  private Node choice() {
    List<Node> branches = new ArrayList<>(List.of(sequence(depth == 0)));
    Width width = branches.get(0).width();
    while (text.take("|")) {
      Node branch = sequence(false);
      branches.add(branch);
      width = width.or(branch.width());
    }
    return branches.size() == 1 ? branches.get(0) : new Node.Choice(branches, width);
  }

  private Node sequence(boolean startsPattern) {
    List<Node> items = new ArrayList<>();
    while (skipIgnored() && text.peek() != '|' && text.peek() != ')') {
      text.blame(text.index());
      if (!repeatLast(items) && !globalFlags(startsPattern && items.isEmpty())) {
        items.add(atom());
      }
    }
    Width width = Width.NONE;
    for (Node item : items) {
      width = width.plus(item.width());
    }
    return new Node.Sequence(items, width);
  }

  /** Passes comments, and in verbose mode whitespace. Returns whether any text is left. */
  private boolean skipIgnored() {
    boolean verbose = Flags.has(flags, Flags.VERBOSE);
    while (true) {
      text.blame(text.index());
      if (text.take("(?#")) {
        if (!skipPast(')')) {
          throw text.error("this comment is never closed");
        }
      } else if (verbose && text.take("#")) {
        skipPast('\n');
      } else if (verbose && " \t\n\r\013\f".indexOf(text.peek()) >= 0) {
        text.next();
      } else {
        return text.peek() != END;
      }
    }
  }

  private boolean skipPast(char closer) {
    int c;
    while ((c = text.next()) != closer && c != END) {
      if (c == '\\') {
        text.escaped();
      }
    }
    return c == closer;
  }

  private boolean repeatLast(List<Node> items) {
    int start = text.index();
    int mark = text.next();
    long min = mark == '+' ? 1 : 0;
    long max = mark == '?' ? 1 : Width.ANY;
    boolean counted = false;
    if (mark == '{') {
      String low = text.digits(10, Integer.MAX_VALUE);
      String high = text.take(",") ? text.digits(10, Integer.MAX_VALUE) : low;
      counted = text.index() > start + 1 && text.take("}");
      min = counted ? count(low, 0) : min;
      max = counted ? count(high, Width.ANY) : max;
    }
    if (!counted && "*+?".indexOf(mark) < 0) {
      text.moveTo(start);
      return false;
    }
    Node last = repeatable(items, Character.toString(mark));
    if (max < min) {
      throw text.error("the least count is above the greatest");
    }
    Greed greed = text.take("?") ? Greed.LAZY : text.take("+") ? Greed.POSSESSIVE : Greed.GREEDY;
    items.add(new Node.Repeat(last, min, max, greed, last.width().times(min, max)));
    return true;
  }

  private Node repeatable(List<Node> items, String mark) {
    Node last = items.isEmpty() ? null : items.remove(items.size() - 1);
    if (last == null || last instanceof Node.Anchor || last instanceof Node.Repeat) {
      String fault = last instanceof Node.Repeat ? " repeats a repeat" : " has nothing to repeat";
      throw text.error("this " + mark + fault, "Write \\" + mark + " for the character itself.");
    }
    return last;
  }

  private long count(String digits, long absent) {
    long count = digits.isEmpty() ? absent : 0;
    for (int i = 0; i < digits.length(); i++) {
      count = count * 10 + digits.charAt(i) - '0';
      if (count > LARGEST_COUNT) {
        throw text.error("the count is too large");
      }
    }
    return Math.min(count, Width.ANY);
  }

  private boolean globalFlags(boolean allowed) {
    int start = text.index();
    if (text.take("(?") && text.peek() != 'P') {
      int added = Flags.read(text);
      if (added != 0 && text.take(")")) {
        if (!allowed) {
          throw text.error(
              "flags for the whole pattern must stand at its start",
              "Move them there, or give them a scope, as in (?i:…).");
        }
        flags = oneAlphabet(flags | added);
        return true;
      }
    }
    text.moveTo(start);
    return false;
  }

  private int oneAlphabet(int wanted) {
    if ((wanted & Flags.ALPHABET) == Flags.ALPHABET) {
      throw text.error("the flags a and u exclude each other");
    }
    return wanted;
  }

  private Node atom() {
    boolean multiline = Flags.has(flags, Flags.MULTILINE);
    int c = text.next();
    return switch (c) {
      case '(' -> group();
      case '[' -> Characters.bracketed(text, flags);
      case '\\' -> escape();
      case '^' -> new Node.Anchor(multiline ? "(?<![^\\n])" : "\\A");
      case '$' -> new Node.Anchor(multiline ? "(?![^\\n])" : "(?=\\n?\\z)");
      case '.' ->
          new Node.OneOf(
              Flags.has(flags, Flags.DOT_ALL) ? CharacterClass.ANY : CharacterClass.NOT_NEWLINE);
      default -> CharacterClass.literal(c, flags);
    };
  }

  private Node escape() {
    int octal = text.octal();
    if (octal != END) {
      return CharacterClass.literal(octal, flags);
    }
    String number = text.digits(10, 2);
    if (!number.isEmpty()) {
      return backreference(groups.numbered(Integer.parseInt(number), text));
    }
    int letter = text.escaped();
    if (CharacterClass.isCategory(letter)) {
      return new Node.OneOf(CharacterClass.category(letter, flags));
    }
    String word = CharacterClass.category('w', flags);
    return switch (letter) {
      case 'A' -> new Node.Anchor("\\A");
      case 'Z' -> new Node.Anchor("\\z");
      case 'b' -> new Node.Anchor("(?:(?=W)(?<!W)|(?!W)(?<=W))".replace("W", word));
      case 'B' -> new Node.Anchor("(?:(?=W)(?<=W)|(?!W)(?<!W)(?!\\A\\z))".replace("W", word));
      default -> CharacterClass.literal(Characters.escape(text, letter), flags);
    };
  }

  private Node backreference(int group) {
    Width width = groups.widthOfClosed(group, text);
    if (group > groupsBeforeLookBehind) {
      throw text.error("a look-behind cannot refer to a group of its own");
    }
    return new Node.Backreference(group, flags, width);
  }

  private Node group() {
    int start = text.index() - 1;
    if (!text.take("?")) {
      return capture(groups.open(), start);
    } else if (text.take("P<")) {
      return capture(groups.open(text.name('>'), text), start);
    } else if (text.take("P=")) {
      return backreference(groups.named(text.name(')'), text));
    } else if (text.take(">")) {
      Node body = body(start);
      return new Node.Atomic(body, body.width());
    } else if (text.peek() == '=' || text.peek() == '!') {
      boolean negative = text.next() == '!';
      return new Node.Look(body(start), false, negative);
    } else if (text.take("<")) {
      return lookBehind(start);
    } else if (text.take("(")) {
      throw text.error(
          "a conditional group, (?(group)yes|no), is not supported",
          "Java's engine has none. Write the two cases as alternatives, with |.");
    }
    int outer = flags;
    flags = scopedFlags();
    Node body = body(start);
    flags = outer;
    return body;
  }

  private Node capture(int group, int start) {
    Node body = body(start);
    groups.close(group, body.width());
    return new Node.Capture(group, body, body.width());
  }

  private Node lookBehind(int start) {
    boolean negative = text.take("!");
    if (!negative && !text.take("=")) {
      throw text.error("Python has no (?<name>…)", "Write a named group as (?P<name>…).");
    }
    int outer = groupsBeforeLookBehind;
    groupsBeforeLookBehind = Math.min(outer, groups.count());
    Node body = body(start);
    groupsBeforeLookBehind = outer;
    if (body.width().least() != body.width().most()) {
      text.blame(start);
      throw text.error("a look-behind must have a fixed width");
    }
    return new Node.Look(body, true, negative);
  }

  private int scopedFlags() {
    int added = oneAlphabet(Flags.read(text));
    boolean removes = text.take("-");
    int removed = Flags.read(text);
    if (!text.take(":") || (removes && removed == 0)) {
      throw text.error("Python has no group that starts like this");
    }
    if (Flags.has(removed, Flags.ALPHABET | added)) {
      throw text.error("this flag cannot be turned off here");
    }
    int kept = Flags.has(added, Flags.ALPHABET) ? flags & ~Flags.ALPHABET : flags;
    return (kept | added) & ~removed;
  }

  /** Reads up to and past the parenthesis that closes the one at {@code start}. */
  private Node body(int start) {
    if (++depth > DEEPEST) {
      throw text.error("groups nest more than " + DEEPEST + " deep", "Write a simpler pattern.");
    }
    Node body = choice();
    depth--;
    if (!text.take(")")) {
      text.blame(start);
      throw text.error("this ( is never closed", "Close it, or write \\( for a parenthesis.");
    }
    return body;
  }
}
