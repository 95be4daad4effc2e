package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text with the constructs that its query found, nested by their spans. */
final class SyntaxTree {
  final String text;

  /** In pre-order. */
  final List<Construct> constructs = new ArrayList<>();

  /** The characters that did not parse. */
  final BitSet unparsed = new BitSet();

  final Dialect dialect;

  private final BitSet comments = new BitSet();
  private final int[] lineStarts;

  SyntaxTree(String text, List<Construct> matches, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
    this.lineStarts = lineStarts(text);
    matches.sort(Construct.ORDER);
    Construct last = null;
    for (Construct each : matches) {
      if (last != null && Construct.ORDER.compare(last, each) == 0) {
        last.merge(each);
      } else {
        add(each, last);
        last = each;
      }
    }
  }

  private void add(Construct construct, @Nullable Construct last) {
    Span span = construct.span;
    Construct outer = last;
    while (outer != null && !outer.span.contains(span)) {
      outer = outer.parent();
    }
    if (outer != null) {
      construct.nestIn(outer);
    }
    constructs.add(construct);
    if (construct.role == Role.ERROR) {
      // A missing token has no width, so the character before it stands for it.
      unparsed.set(
          span.isEmpty() ? Math.max(0, codeBefore(span.start()) - 1) : span.start(), span.end());
    } else if (construct.role == Role.FUNCTION && construct.enclosing(Role.ERROR) != null) {
      // One missing brace makes an error of a whole class, but its methods still parse.
      unparsed.clear(span.start(), span.end());
    } else if (construct.role == Role.COMMENT) {
      comments.set(span.start(), span.end());
    }
  }

  private static int[] lineStarts(String text) {
    int[] starts = new int[(int) text.chars().filter(c -> c == '\n').count() + 1];
    for (int i = 1; i < starts.length; i++) {
      starts[i] = text.indexOf('\n', starts[i - 1]) + 1;
    }
    return starts;
  }

  Dialect dialect(Construct construct) {
    Construct region = construct.enclosing(Role.REGION);
    return region == null || region.setting == null ? dialect : Dialects.named(region.setting);
  }

  String text(Span span) {
    return span.isEmpty() ? "" : text.substring(span.start(), span.end());
  }

  String text(Construct construct, Part part) {
    return text(construct.part(part));
  }

  boolean matches(Span span, Pattern pattern) {
    return pattern.matcher(text).region(span.start(), span.end()).matches();
  }

  boolean isNamed(Construct construct, Pattern names) {
    return matches(construct.part(Part.NAME), names);
  }

  boolean startsWith(Span span, Pattern pattern) {
    return pattern.matcher(text).region(span.start(), span.end()).lookingAt();
  }

  /** The character at an index, or a line feed outside the text. */
  char charAt(int index) {
    return index < 0 || index >= text.length() ? '\n' : text.charAt(index);
  }

  /** The construct of a role that has exactly this span. */
  @Nullable Construct at(Span span, Role role) {
    int index = firstFrom(span, role);
    return index < constructs.size() && constructs.get(index).compareTo(span, role) == 0
        ? constructs.get(index)
        : null;
  }

  boolean is(Span span, Role role) {
    return at(span, role) != null;
  }

  /** The constructs that start in a span and are no longer than it, in pre-order. */
  List<Construct> within(Span span) {
    int from = firstFrom(span, Role.ERROR);
    int to = firstFrom(new Span(span.end(), Integer.MAX_VALUE), Role.ERROR);
    return constructs.subList(from, Math.max(from, to));
  }

  @Nullable Construct first(Span span, Role role) {
    for (Construct each : within(span)) {
      if (each.role == role) {
        return each;
      }
    }
    return null;
  }

  private int firstFrom(Span span, Role role) {
    int low = 0;
    int high = constructs.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (constructs.get(middle).compareTo(span, role) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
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
    return new Span(codeAfter(span.start()), codeBefore(span.end()));
  }

  /** The code of a block, without its braces if it has any. */
  Span unbraced(Span block) {
    Span code = trim(block);
    return charAt(code.start()) == '{' ? trim(new Span(code.start() + 1, code.end() - 1)) : code;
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
    int name = call.part(Part.NAME).start();
    int end = codeBefore(name);
    if (name <= call.span.start() || ".:>".indexOf(charAt(end - 1)) < 0) {
      return "";
    }
    while (end > call.span.start() && ".:->?!&".indexOf(charAt(end - 1)) >= 0) {
      end--;
    }
    String word = wordBefore(codeBefore(end));
    return word.isEmpty() ? "." : word;
  }

  int lineCount() {
    return lineStarts.length;
  }

  /** The line, from 0, that holds an index. */
  int lineOf(int index) {
    int found = Arrays.binarySearch(lineStarts, index);
    return found >= 0 ? found : -found - 2;
  }

  /** A line with its line feed. */
  Span line(int line) {
    return new Span(
        lineStarts[line], line + 1 < lineStarts.length ? lineStarts[line + 1] : text.length());
  }
}
