package dev.edith.regex;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a pattern of Python 3.11 into one of Java in one pass, refusing what Python refuses. */
final class Translation {
  private static final int DEEPEST = 200;
  private static final long LARGEST_COUNT = 0xFFFF_FFFEL;
  private static final long UNBOUNDED = Integer.MAX_VALUE;

  private static final Pattern COMMENT = Pattern.compile("(?s)\\(\\?#(?:\\\\.|[^\\\\)])*+\\)");
  private static final Pattern VERBOSE = Pattern.compile("(?s)\\s+|#(?:\\\\.|[^\\\\\\n])*+");
  private static final Pattern GLOBAL_FLAGS = Pattern.compile("\\(\\?([aimsux]+)\\)");
  private static final Pattern SCOPED_FLAGS = Pattern.compile("(\\p{L}*)(?:-(\\p{L}+))?([:)]?)");
  private static final Pattern ANCHOR = Pattern.compile("[$^]|\\\\[AZbB]");
  private static final Pattern LOOK = Pattern.compile("(<?)([=!])");
  private static final Pattern REPEAT =
      Pattern.compile("(?:[*+?]|\\{(?!})(?<min>\\d*+)(?:,(?<max>\\d*+))?})(?<greed>[?+]?)");

  /** A part of Java's pattern, and the least and the most characters that it can match. */
  private record Piece(String java, long least, long most) {
    Piece {
      least = Math.min(least, UNBOUNDED);
      most = Math.min(most, UNBOUNDED);
    }

    Piece between(String opener, String closer) {
      return new Piece(opener + java + closer, least, most);
    }

    /** An empty look-ahead asks for the text's length, so a loop over nothing sees the clock. */
    String timed() {
      return least == 0 ? java + "(?=)" : java;
    }
  }

  private final PatternText text;
  private final Groups groups;
  private final Map<Integer, Piece> closedGroups = new HashMap<>();

  /** The letters of the flags in force. */
  private String flags;

  private int depth;

  /** Groups above this number opened inside the look-behind that is being read. */
  private int groupsBeforeLookBehind = Integer.MAX_VALUE;

  /** The pattern's groups will be entered in {@code groups}. */
  Translation(PatternText text, String flags, Groups groups) {
    this.text = text;
    this.flags = flags;
    this.groups = groups;
  }

  String toJava() {
    for (Matcher global; skipIgnored() && (global = text.take(GLOBAL_FLAGS)) != null; ) {
      flags = oneAlphabet(flags + global.group(1));
    }
    String java = choice().java();
    if (text.startToken()) {
      throw text.error("this ) closes nothing", "Write \\) for a parenthesis.");
    }
    return java;
  }

  private Piece choice() {
    Piece first = sequence();
    if (!text.sees("|")) {
      return first;
    }
    StringBuilder java = new StringBuilder(first.timed());
    long least = first.least();
    long most = first.most();
    while (text.take("|")) {
      Piece branch = sequence();
      java.append('|').append(branch.timed());
      least = Math.min(least, branch.least());
      most = Math.max(most, branch.most());
    }
    return new Piece("(?:" + java + ")", least, most);
  }

  private Piece sequence() {
    StringBuilder java = new StringBuilder();
    long least = 0;
    long most = 0;
    while (skipIgnored() && !text.sees("|") && !text.sees(")")) {
      refuseRepeat(" has nothing to repeat");
      Matcher anchor = text.take(ANCHOR);
      Piece item = anchor == null ? item() : new Piece(anchor(anchor.group()), 0, 0);
      java.append(item.java());
      least += item.least();
      most += item.most();
    }
    return new Piece(java.toString(), least, most);
  }

  /** Passes comments, and in verbose mode whitespace. Returns whether any text is left. */
  private boolean skipIgnored() {
    boolean skipped;
    do {
      skipped = text.take(COMMENT) != null || (flags.contains("x") && text.take(VERBOSE) != null);
    } while (skipped);
    return text.startToken();
  }

  private String anchor(String written) {
    String word = CharacterClass.category('w', flags);
    return switch (written) {
      case "^" -> flags.contains("m") ? "(?<![^\\n])" : "\\A";
      case "$" -> flags.contains("m") ? "(?![^\\n])" : "(?=\\n?\\z)";
      case "\\A" -> "\\A";
      case "\\Z" -> "\\z";
      case "\\b" -> "(?:(?=W)(?<!W)|(?!W)(?<=W))".replace("W", word);
      default -> "(?:(?=W)(?<=W)|(?!W)(?<!W)(?!\\A\\z))".replace("W", word);
    };
  }

  /** A group, a backreference or one character, and its repeat if it has one. */
  private Piece item() {
    int before = groups.count();
    Matcher number = text.take(PatternText.REFERENCE);
    boolean isCharacter = number == null && !text.take("(");
    Piece atom;
    if (isCharacter) {
      atom = new Piece(CharacterClass.read(text, flags), 1, 1);
    } else {
      atom = number == null ? group() : backreference(groups.numbered(number.group(1), text));
    }
    Matcher repeat = skipIgnored() ? text.take(REPEAT) : null;
    if (repeat == null) {
      return atom;
    }
    char mark = repeat.group().charAt(0);
    long min = mark == '+' ? 1 : 0;
    long max = mark == '?' ? 1 : UNBOUNDED;
    if (mark == '{') {
      min = count(repeat.group("min"), 0);
      max = repeat.group("max") == null ? min : count(repeat.group("max"), UNBOUNDED);
    }
    if (max < min) {
      throw text.error("the least count is above the greatest");
    }
    skipIgnored();
    refuseRepeat(" repeats a repeat");
    String times = "{" + min + "," + (max < UNBOUNDED ? max : "") + "}";
    String greed = repeat.group("greed");
    String java = isCharacter ? atom.java() + times + greed : repeated(atom, before, times, greed);
    return new Piece(java, atom.least() * min, atom.most() * max);
  }

  /** {@code before} is the number of groups that opened before the body. */
  private String repeated(Piece body, int before, String times, String greed) {
    if (greed.equals("+")) {
      String rounds = repeated(atomic(body, before), before, times, "");
      return "(?>" + rounds + ")" + groups.witness(before, true);
    }
    // Java's short cut for a body without alternatives keeps the captures of a failed round.
    boolean plain = groups.count() == before && body.least() > 0;
    return "(?:" + body.timed() + (plain ? ")" : "|(?!))") + times + greed;
  }

  private Piece atomic(Piece body, int before) {
    return body.between("(?>", ")" + groups.witness(before, true));
  }

  private void refuseRepeat(String fault) {
    Matcher repeat = text.take(REPEAT);
    if (repeat != null) {
      char mark = repeat.group().charAt(0);
      throw text.error("this " + mark + fault, "Write \\" + mark + " for the character itself.");
    }
  }

  private long count(String digits, long absent) {
    double count = digits.isEmpty() ? absent : Double.parseDouble(digits);
    if (count > LARGEST_COUNT) {
      throw text.error("the count is too large");
    }
    return Math.min((long) count, UNBOUNDED);
  }

  private Piece backreference(int group) {
    Piece closed = closedGroups.get(group);
    if (closed == null) {
      throw text.error("group " + group + " refers to itself");
    }
    if (group > groupsBeforeLookBehind) {
      throw text.error("a look-behind cannot refer to a group of its own");
    }
    String same = groups.reference(group);
    String caseless = (flags.contains("a") ? "|(?i)" : "|(?iu)") + same;
    String java = "(?>" + same + (flags.contains("i") ? caseless : "") + ")";
    return new Piece(java, closed.least(), closed.most());
  }

  /** Reads what follows an opening parenthesis. */
  private Piece group() {
    int before = groups.count();
    if (!text.take("?")) {
      return capture(groups.open());
    } else if (text.take("P<")) {
      return capture(groups.open(text.name('>'), text));
    } else if (text.take("P=")) {
      return backreference(groups.named(text.name(')'), text));
    } else if (text.take(">")) {
      return atomic(body(), before);
    } else if (text.take("#")) {
      throw text.error("this comment is never closed");
    } else if (text.take("(")) {
      throw text.error(
          "a conditional group, (?(group)yes|no), is not supported",
          "Java's engine has none. Write the two cases as alternatives, with |.");
    }
    Matcher look = text.take(LOOK);
    if (look != null) {
      String inside = look.group(1).isEmpty() ? body().java() : lookBehind();
      String witness = groups.witness(before, look.group(2).equals("="));
      return new Piece("(?" + look.group() + inside + ")" + witness, 0, 0);
    } else if (text.take("<")) {
      throw text.error("Python has no (?<name>…)", "Write a named group as (?P<name>…).");
    }
    String outer = flags;
    flags = scopedFlags(Objects.requireNonNull(text.take(SCOPED_FLAGS)));
    Piece body = body();
    flags = outer;
    return body;
  }

  private Piece capture(int group) {
    Piece capture = body().between("(", ")");
    closedGroups.put(group, capture);
    return capture;
  }

  private String lookBehind() {
    int outer = groupsBeforeLookBehind;
    groupsBeforeLookBehind = Math.min(outer, groups.count());
    Piece body = body();
    groupsBeforeLookBehind = outer;
    if (body.least() != body.most()) {
      throw text.error("a look-behind must have a fixed width");
    }
    // Java measures few constructs, but the width is known: step back, then look ahead.
    return "(?=" + body.java() + ")" + CharacterClass.ANY + "{" + body.least() + "}";
  }

  /** Reads up to and past the parenthesis that closes a group. Errors then point at the group. */
  private Piece body() {
    int start = text.token;
    if (++depth > DEEPEST) {
      throw text.error("groups nest more than " + DEEPEST + " deep", "Write a simpler pattern.");
    }
    Piece body = choice();
    depth--;
    text.token = start;
    if (!text.take(")")) {
      throw text.error("this ( is never closed", "Close it, or write \\( for a parenthesis.");
    }
    return body;
  }

  private String scopedFlags(Matcher written) {
    String added = written.group(1);
    String removed = Objects.requireNonNullElse(written.group(2), "");
    String unknown = (added + removed).replaceAll("[aimsux]", "");
    if (unknown.startsWith("L")) {
      throw text.error("the flag L is only for patterns of bytes");
    } else if (!unknown.isEmpty()) {
      throw text.error("unknown flag " + Character.toString(unknown.codePointAt(0)));
    } else if (!added.isEmpty() && written.group().equals(added + ")")) {
      throw text.error(
          "flags for the whole pattern must stand at its start",
          "Move them there, or give them a scope, as in (?i:…).");
    } else if (!written.group(3).equals(":")) {
      throw text.error("Python has no group that starts like this");
    } else if (removed.matches(".*[au" + added + "].*")) {
      throw text.error("this flag cannot be turned off here");
    }
    String kept = added.matches(".*[au].*") ? flags.replaceAll("[au]", "") : flags;
    return oneAlphabet(
        (removed.isEmpty() ? kept : kept.replaceAll("[" + removed + "]", "")) + added);
  }

  private String oneAlphabet(String wanted) {
    if (wanted.contains("a") && wanted.contains("u")) {
      throw text.error("the flags a and u exclude each other");
    }
    return wanted;
  }
}
