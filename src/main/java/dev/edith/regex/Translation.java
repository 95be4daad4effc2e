package dev.edith.regex;

import dev.edith.regex.Node.Greed;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;

/**
 * A pattern in Java's syntax, and where each of Python's groups went in it.
 *
 * <p>Java does not forget a capture made inside a look-around or an atomic group when it later
 * backs out of that. So each such construct is followed by a <i>witness</i>, an empty group that
 * Java does forget, and a capture counts only while its witnesses are set.
 */
final class Translation {
  /** Makes the engine ask for the text's length, so that a loop over nothing sees the clock. */
  private static final String TICK = "(?=)";

  private static final String NEVER = "(?!)";
  private static final int LONGEST_PREFIX = 32;

  private final StringBuilder java = new StringBuilder();
  private final StringBuilder prefix = new StringBuilder();

  /** For each of Python's groups from 1: its number in Java, then those of its witnesses. */
  private final List<List<Integer>> groups = new ArrayList<>();

  private int javaGroups;

  Translation(Node pattern) {
    write(pattern);
    extendPrefix(pattern);
  }

  String java() {
    return java.toString();
  }

  /** Text that every match starts with; often empty. */
  String prefix() {
    return prefix.toString();
  }

  boolean hasWitnesses() {
    return javaGroups > groups.size();
  }

  /** What Python's group matched, or the empty string if it took no part. */
  String group(Matcher match, int group) {
    if (group == 0) {
      return match.group();
    }
    for (int needed : groups.get(group - 1)) {
      if (match.start(needed) < 0) {
        return "";
      }
    }
    return match.group(groups.get(group - 1).get(0));
  }

  private void write(Node node) {
    if (node instanceof Node.Literal literal) {
      // In a class, a lone surrogate cannot match half of a pair.
      boolean lone = Character.getType(literal.codePoint()) == Character.SURROGATE;
      String spelled = CharacterClass.spell(literal.codePoint());
      java.append(lone ? "[" + spelled + "]" : spelled);
    } else if (node instanceof Node.OneOf oneOf) {
      java.append(oneOf.java());
    } else if (node instanceof Node.Anchor anchor) {
      java.append(anchor.java());
    } else if (node instanceof Node.Sequence sequence) {
      sequence.items().forEach(this::write);
    } else if (node instanceof Node.Choice choice) {
      writeChoice(choice);
    } else if (node instanceof Node.Capture capture) {
      groups.add(new ArrayList<>(List.of(++javaGroups)));
      enclose("(", capture.body(), ")");
    } else if (node instanceof Node.Atomic atomic) {
      witnessed("(?>", atomic.body(), ")", true);
    } else if (node instanceof Node.Look look) {
      writeLook(look);
    } else if (node instanceof Node.Repeat repeat) {
      writeRepeat(repeat);
    } else {
      writeBackreference((Node.Backreference) node);
    }
  }

  private void writeChoice(Node.Choice choice) {
    String opener = "(?:";
    for (Node branch : choice.branches()) {
      enclose(opener, branch, tickIfEmpty(branch));
      opener = "|";
    }
    java.append(')');
  }

  private void writeLook(Node.Look look) {
    String sign = look.negative() ? "!" : "=";
    if (look.behind()) {
      // Java measures few constructs, but the width is known: step back, then look ahead.
      String closer = ")" + CharacterClass.ANY + "{" + look.body().width().least() + "})";
      witnessed("(?<" + sign + "(?=", look.body(), closer, !look.negative());
    } else {
      witnessed("(?" + sign, look.body(), ")", !look.negative());
    }
  }

  private void writeRepeat(Node.Repeat repeat) {
    Node body = repeat.body();
    String count = "{" + repeat.min() + "," + (repeat.max() < Node.Width.ANY ? repeat.max() : "");
    String marks = count + (repeat.greed() == Greed.LAZY ? "}?" : "}");
    if (body instanceof Node.Literal || body instanceof Node.OneOf) {
      enclose("", body, marks + (repeat.greed() == Greed.POSSESSIVE ? "+" : ""));
    } else if (repeat.greed() == Greed.POSSESSIVE) {
      Node once = new Node.Atomic(body, body.width());
      Node all = new Node.Repeat(once, repeat.min(), repeat.max(), Greed.GREEDY, repeat.width());
      write(new Node.Atomic(all, repeat.width()));
    } else {
      int before = groups.size();
      enclose("(?:", body, tickIfEmpty(body));
      // Java's short cut for a body without alternatives keeps the captures of a failed round.
      boolean plain = groups.size() == before && body.width().least() > 0;
      java.append(plain ? "" : "|" + NEVER).append(')').append(marks);
    }
  }

  private void writeBackreference(Node.Backreference reference) {
    StringBuilder same = new StringBuilder();
    groups.get(reference.group() - 1).forEach(needed -> same.append('\\').append(needed));
    java.append("(?>").append(same);
    if (Flags.has(reference.flags(), Flags.IGNORE_CASE)) {
      java.append(Flags.has(reference.flags(), Flags.ASCII) ? "|(?i)" : "|(?iu)").append(same);
    }
    java.append(')');
  }

  private void witnessed(String opener, Node body, String closer, boolean keepsCaptures) {
    int before = groups.size();
    enclose(opener, body, closer);
    if (groups.size() > before) {
      java.append(keepsCaptures ? "()" : "(?:" + NEVER + "()|)");
      javaGroups++;
      groups.subList(before, groups.size()).forEach(needed -> needed.add(javaGroups));
    }
  }

  private void enclose(String opener, Node body, String closer) {
    java.append(opener);
    write(body);
    java.append(closer);
  }

  private static String tickIfEmpty(Node node) {
    return node.width().least() == 0 ? TICK : "";
  }

  /** Returns whether the node is all literal, so that what follows it may extend the prefix. */
  private boolean extendPrefix(Node node) {
    if (node instanceof Node.Literal literal
        && prefix.length() < LONGEST_PREFIX
        && Character.getType(literal.codePoint()) != Character.SURROGATE) {
      prefix.appendCodePoint(literal.codePoint());
      return true;
    } else if (node instanceof Node.Capture capture) {
      return extendPrefix(capture.body());
    } else if (node instanceof Node.Sequence sequence) {
      for (Node item : sequence.items()) {
        if (!extendPrefix(item)) {
          return false;
        }
      }
      return true;
    }
    return node instanceof Node.Anchor || node instanceof Node.Look;
  }
}
