package dev.edith.mutate.syntax;

import dev.edith.mutate.syntax.SyntaxQuery.Capture;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A text with the constructs that its query found, nested by their spans. */
final class SyntaxTree {
  private static final Map<String, Role> ROLES_BY_CAPTURE =
      Stream.of(Role.values())
          .collect(Collectors.toMap(role -> role.name().toLowerCase(Locale.ROOT), role -> role));

  final String text;
  final Dialect dialect;

  /** In pre-order. */
  final List<Construct> constructs;

  /** The characters that did not parse. */
  final BitSet unparsed = new BitSet();

  private final BitSet comments = new BitSet();
  private final int[] lineStarts;

  /** What was parsed may have blanks in place of some of the text. */
  SyntaxTree(String text, String parsed, SyntaxQuery query, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
    lineStarts =
        IntStream.rangeClosed(0, text.length()).filter(i -> charAt(i - 1) == '\n').toArray();
    Map<Construct, Construct> found = new TreeMap<>();
    query.forEachMatch(text, parsed, (match, setting) -> take(match, setting, found));
    constructs = List.copyOf(found.keySet());
    Construct last = Construct.ABSENT;
    for (Construct each : constructs) {
      place(each, last);
      last = each;
    }
  }

  /** A misspelt role would otherwise only cost mutants. A capture that starts with _ is private. */
  static void requireKnownCaptures(SyntaxQuery query) {
    for (String name : query.names) {
      if (!ROLES_BY_CAPTURE.containsKey(name)
          && !name.startsWith("_")
          && !name.startsWith("its.")) {
        throw new IllegalStateException("unknown capture: @" + name);
      }
    }
  }

  /** Several patterns may each find some parts of one construct. */
  private void take(List<Capture> match, String setting, Map<Construct, Construct> found) {
    for (Capture whole : match) {
      Role role = ROLES_BY_CAPTURE.get(whole.name());
      if (role != null) {
        Construct fresh = new Construct(role, whole.span(), dialect);
        Construct construct = found.computeIfAbsent(fresh, itself -> itself);
        if (construct.setting.isEmpty()) {
          construct.setting = setting;
        }
        for (Capture part : match) {
          if (part.name().startsWith("its.")) {
            construct.addPart(part.name(), part.span());
          }
        }
      }
    }
  }

  private void place(Construct construct, Construct last) {
    Construct outer = last;
    while (outer.exists() && !outer.contains(construct)) {
      outer = outer.parent;
    }
    construct.nestIn(outer);
    if (construct.role == Role.ERROR) {
      // A missing token has no width, so the character before it stands for it.
      int start = construct.isEmpty() ? codeBefore(construct.start) - 1 : construct.start;
      unparsed.set(Math.max(0, start), construct.end);
    } else if (construct.role == Role.FUNCTION && construct.enclosing(Role.ERROR).exists()) {
      // One missing brace makes an error of a whole class, but its methods still parse.
      unparsed.clear(construct.start, construct.end);
    } else if (construct.role == Role.COMMENT) {
      construct.addTo(comments);
    }
  }

  Span span(int start, int end) {
    return new Span(text, start, end);
  }

  /** The character at an index, or a line feed outside the text. */
  char charAt(int index) {
    return index < 0 || index >= text.length() ? '\n' : text.charAt(index);
  }

  boolean isAnyOf(String characters, int index) {
    return characters.indexOf(charAt(index)) >= 0;
  }

  /** The construct of a role that has exactly this span. */
  Construct at(Span span, Role role) {
    int index = search(span, role);
    return index < 0 ? Construct.ABSENT : constructs.get(index);
  }

  boolean is(Span span, Role role) {
    return at(span, role).exists();
  }

  /** The constructs that start in a span and are no longer than it, in pre-order. */
  List<Construct> within(Span span) {
    // No construct has this role, which comes before all others.
    int from = -search(span, Role.ABSENT) - 1;
    int to = -search(span(span.end, Integer.MAX_VALUE), Role.ABSENT) - 1;
    return constructs.subList(from, Math.max(from, to));
  }

  Construct first(Span span, Role role) {
    return within(span).stream().filter(it -> it.role == role).findFirst().orElse(Construct.ABSENT);
  }

  private int search(Span span, Role role) {
    return Collections.binarySearch(constructs, new Construct(role, span, dialect));
  }

  /** The index of the first character from here on that is neither blank nor in a comment. */
  int codeAfter(int index) {
    int at = index;
    while (at < text.length() && !isCode(at)) {
      at++;
    }
    return at;
  }

  /** The index after the last such character before here. */
  int codeBefore(int index) {
    int at = index;
    while (at > 0 && !isCode(at - 1)) {
      at--;
    }
    return at;
  }

  private boolean isCode(int index) {
    return !Character.isWhitespace(text.charAt(index)) && !comments.get(index);
  }

  Span trim(Span span) {
    return span(codeAfter(span.start), codeBefore(span.end));
  }

  /** The code of a block, without its braces if it has any. */
  Span unbraced(Span block) {
    Span code = trim(block);
    return charAt(code.start) == '{' ? trim(span(code.start + 1, code.end - 1)) : code;
  }

  /** The identifier that ends at an index, or an empty string. */
  String wordBefore(int end) {
    int start = end;
    while (Character.isLetterOrDigit(charAt(start - 1)) || charAt(start - 1) == '_') {
      start--;
    }
    return text.substring(start, end);
  }

  /**
   * What a call is made on: the last word of that, such as {@code Math}; a dot if that does not end
   * in a word; and an empty string for a plain function.
   */
  String receiver(Construct call) {
    int end = codeBefore(call.name.start);
    if (call.name.start <= call.start || !isAnyOf(".:>", end - 1)) {
      return "";
    }
    while (end > call.start && isAnyOf(".:->?!&", end - 1)) {
      end--;
    }
    String word = wordBefore(codeBefore(end));
    return word.isEmpty() ? "." : word;
  }

  /** The number, from 0, of the line that holds an index. */
  int lineOf(int index) {
    int found = Arrays.binarySearch(lineStarts, index);
    return found >= 0 ? found : -found - 2;
  }

  /** That line, with its line feed. */
  Span lineAt(int index) {
    int next = lineOf(index) + 1;
    return span(lineStarts[next - 1], next < lineStarts.length ? lineStarts[next] : text.length());
  }
}
