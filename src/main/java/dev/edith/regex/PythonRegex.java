package dev.edith.regex;

import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression that means what it means to Python 3.11's {@code re}.
 *
 * <p>It is immutable and small: it holds its source, and is translated anew for each {@link
 * Search}. Past the limit on time or stack, a search throws a {@code LIMIT} problem located at the
 * pattern.
 */
public final class PythonRegex {
  /**
   * Matches nothing. Java counts in code points, rather than in halves of pairs, only if the
   * pattern's text holds a character like this one.
   */
  private static final String BY_CODE_POINT = "\uD800\uDC00{0}";

  private final String pattern;
  private final Location at;
  private final int flags;

  private PythonRegex(String pattern, Location at, int flags) {
    this.pattern = pattern;
    this.at = at;
    this.flags = flags;
  }

  /** Throws a {@code SYNTAX} problem for a bad pattern; {@code at} is where its text starts. */
  public static PythonRegex compile(String pattern, Location at) {
    return compile(pattern, at, false);
  }

  /** With {@code multiline}, {@code ^} and {@code $} match at each line. */
  public static PythonRegex compile(String pattern, Location at, boolean multiline) {
    PythonRegex regex = new PythonRegex(pattern, at, multiline ? Flags.MULTILINE : 0);
    regex.parse(new Groups());
    return regex;
  }

  /** Whether Python's {@code \s} matches the character. */
  public static boolean isSpace(char c) {
    if (c > ' ' && c < 0x85) {
      return false;
    }
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0x85;
  }

  public String pattern() {
    return pattern;
  }

  public int groupCount() {
    Groups groups = new Groups();
    parse(groups);
    return groups.count();
  }

  /** Parses a replacement for this pattern, or throws a {@code SYNTAX} problem. */
  public Template template(String replacement, Location where) {
    Groups groups = new Groups();
    parse(groups);
    return Template.parse(new PatternText(replacement, where, "replacement"), groups);
  }

  /** Whether the pattern matches anywhere in the text. */
  public boolean search(CharSequence text) {
    return text instanceof String string
        ? matchesIn(string).next() != null
        : new Search("").occursIn(text);
  }

  /** Starts the clock on finding matches one after another, as {@code re.finditer} does. */
  public Search matchesIn(String text) {
    Search search = new Search("");
    search.in(text);
    return search;
  }

  /**
   * Starts the clock on matching the start of lines whose rest must be {@code body} and then, if
   * {@code anyTail}, any whitespace.
   */
  public Search before(String body, boolean anyTail) {
    StringBuilder rest = new StringBuilder("(?=");
    body.codePoints().forEach(c -> rest.append(CharacterClass.spell(c)));
    rest.append(anyTail ? CharacterClass.category('s', 0) + "*+" : "");
    return new Search(rest + "\\z)");
  }

  static void checkSize(int characters) {
    if (characters > Limits.FILE_BYTES) {
      throw Limits.tooLarge("the replacement", Limits.FILE_BYTES);
    }
  }

  private Node parse(Groups groups) {
    return PatternParser.parse(new PatternText(pattern, at, "regular expression"), flags, groups);
  }

  /** One use of the pattern, by one thread and within one time limit. */
  public final class Search {
    private final Groups groups = new Groups();
    private final Translation translation = new Translation(parse(groups));
    private Budget budget = new Budget(Limits.REGEX_TIME);
    private final String java;
    private final String prefix = translation.prefix();
    private @Nullable Matcher plain;
    private @Nullable Matcher advancing;
    private String text = "";
    private CharSequence watched = "";
    private int position;
    private boolean afterEmptyMatch;

    private Search(String suffix) {
      java = "(?:" + translation.java() + ")" + suffix + BY_CODE_POINT;
    }

    /** Restarts the clock, with another limit. */
    public Search within(Duration limit) {
      budget = new Budget(limit);
      in(text);
      return this;
    }

    /** The next match in the text, if there is one. */
    public @Nullable Match next() {
      int start = text.indexOf(prefix, position);
      // After an empty match, Python tries the same place again for one that is not empty.
      Match match = start < 0 ? null : attempt(afterEmptyMatch, matcher -> matcher.find(start));
      if (match != null && match.start() > start && translation.hasWitnesses()) {
        // Afresh from where it starts, no capture is left over from a place that failed.
        int found = match.start();
        match = attempt(false, matcher -> matcher.find(found));
      }
      if (match != null) {
        position = match.end();
        afterEmptyMatch = match.start() == match.end();
      }
      return match;
    }

    /** The match at the start of the line, if there is one. */
    public @Nullable Match atStartOf(String line) {
      in(line);
      return line.startsWith(prefix) ? attempt(false, Matcher::lookingAt) : null;
    }

    /** Copies none of the text, which may be too large for the heap. */
    private boolean occursIn(CharSequence subject) {
      watched = budget.watch(subject);
      return tries(
          false,
          matcher ->
              matcher.find() && (!translation.hasWitnesses() || matcher.find(matcher.start())));
    }

    private void in(String subject) {
      text = subject;
      watched = budget.watch(subject);
    }

    private @Nullable Match attempt(boolean mustAdvance, Predicate<Matcher> step) {
      return tries(mustAdvance, step) ? found(mustAdvance) : null;
    }

    private boolean tries(boolean mustAdvance, Predicate<Matcher> step) {
      try {
        return Budget.withStack(() -> step.test(reset(mustAdvance)));
      } catch (Problem problem) {
        throw problem.at(at);
      }
    }

    private Matcher reset(boolean mustAdvance) {
      return matcher(mustAdvance).reset(watched);
    }

    private Matcher matcher(boolean mustAdvance) {
      if (mustAdvance) {
        advancing = advancing == null ? newMatcher(java + "(?!\\G)") : advancing;
        return advancing;
      }
      plain = plain == null ? newMatcher(java) : plain;
      return plain;
    }

    private Matcher newMatcher(String source) {
      try {
        // With transparent bounds, each look-ahead asks the watched text for its length.
        return Pattern.compile(source).matcher("").useTransparentBounds(true);
      } catch (PatternSyntaxException e) {
        // A translation is well formed; this is how Java reports a pattern too long for the stack.
        throw (StackOverflowError) new StackOverflowError().initCause(e);
      }
    }

    private Match found(boolean mustAdvance) {
      Matcher matcher = matcher(mustAdvance);
      List<String> texts = new ArrayList<>(groups.count() + 1);
      for (int group = 0; group <= groups.count(); group++) {
        texts.add(translation.group(matcher, group));
      }
      return new Match(matcher.start(), matcher.end(), texts);
    }
  }
}
