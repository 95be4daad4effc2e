package dev.edith.regex;

import dev.edith.text.Limits;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression that means what it means to Python 3.11's {@code re}. Past the limit on time
 * or stack, a search throws a {@code LIMIT} problem located at the pattern.
 */
public final class PythonRegex {
  /** A match in UTF-16 units. Group 0 is all of it, and a group that took no part is empty. */
  public record Match(int start, int end, List<String> groups) {}

  /**
   * Matches nothing. Java counts in code points, rather than in halves of pairs, only if the
   * pattern's text holds a character like this one.
   */
  private static final String BY_CODE_POINT = "\uD800\uDC00{0}";

  /** Java's engine recurses for each round of a group. Only the part that is used takes memory. */
  private static final Executor DEEP_STACK =
      task -> new Thread(null, task, "edith-regex", 512L * Limits.MIB).start();

  private final String pattern;
  private final Location at;
  private final Groups groups = new Groups();
  private final String java;

  private PythonRegex(String pattern, Location at, String flags) {
    this.pattern = pattern;
    this.at = at;
    PatternText text = new PatternText(pattern, at, "regular expression");
    this.java = new Translation(text, flags, groups).toJava() + BY_CODE_POINT;
  }

  /** Throws a {@code SYNTAX} problem for a bad pattern; {@code at} is where its text starts. */
  public static PythonRegex compile(String pattern, Location at) {
    return compile(pattern, at, false);
  }

  /** With {@code multiline}, {@code ^} and {@code $} match at each line. */
  public static PythonRegex compile(String pattern, Location at, boolean multiline) {
    return new PythonRegex(pattern, at, multiline ? "m" : "");
  }

  public String pattern() {
    return pattern;
  }

  /** Parses a replacement for this pattern, or throws a {@code SYNTAX} problem. */
  public Template template(String replacement, Location where) {
    return new Template(new PatternText(replacement, where, "replacement"), groups);
  }

  /** Whether the pattern matches anywhere. It copies none of the text, which may be very large. */
  public boolean search(CharSequence text) {
    return matchesIn(text).find() != null;
  }

  /** Starts the clock on finding matches one after another, as {@code re.finditer} does. */
  public Search matchesIn(CharSequence text) {
    return new Search(text, "");
  }

  /**
   * Starts the clock on matching the start of lines whose rest must be {@code body} and then, if
   * {@code anyTail}, any whitespace.
   */
  public Search before(String body, boolean anyTail) {
    StringBuilder rest = new StringBuilder("(?=");
    body.codePoints().forEach(c -> rest.append(CharacterClass.spell(c)));
    rest.append(anyTail ? CharacterClass.category('s', "") + "*+" : "");
    return new Search("", rest + "\\z)");
  }

  /** Takes a step on this thread and, only if its stack is too small, again on a deep one. */
  private boolean attempt(BooleanSupplier step) {
    try {
      try {
        return step.getAsBoolean();
      } catch (StackOverflowError | PatternSyntaxException shallow) {
        // A translation is well formed, but Java reports a pattern too long for the stack as bad.
        return CompletableFuture.supplyAsync(step::getAsBoolean, DEEP_STACK).join();
      }
    } catch (Problem problem) {
      throw problem.at(at);
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNull(e.getCause());
      if (cause instanceof StackOverflowError || cause instanceof PatternSyntaxException) {
        throw new Problem(Problem.Kind.LIMIT, "the regular expression ran past its stack limit")
            .at(at)
            .hint("A group repeats too often. Repeat a class, as in [ab]*, rather than (a|b)*.");
      } else if (cause instanceof Error error) {
        throw error;
      }
      throw cause instanceof Problem problem ? problem.at(at) : e;
    }
  }

  /** One use of the pattern, by one thread and within one time limit. */
  public final class Search {
    /** By what follows the pattern. */
    private final Map<String, Matcher> matchers = new HashMap<>();

    private final String rest;
    private TimedText timed;
    private int position;
    private boolean afterEmptyMatch;

    private Search(CharSequence text, String rest) {
      this.timed = new TimedText(text, Limits.REGEX_TIME);
      this.rest = rest;
    }

    /** Restarts the clock, with another limit. */
    public Search within(Duration limit) {
      timed = new TimedText(timed.text, limit);
      return this;
    }

    /** The next match in the text, if there is one. */
    public @Nullable Match next() {
      Matcher found = find();
      if (found == null) {
        return null;
      }
      position = found.end();
      afterEmptyMatch = found.start() == found.end();
      return groups.toMatch(found);
    }

    /** The match at the start of the line, if there is one. */
    public @Nullable Match atStartOf(String line) {
      timed.text = line;
      Matcher found = run(rest, Matcher::lookingAt);
      return found == null ? null : groups.toMatch(found);
    }

    private @Nullable Matcher find() {
      // After an empty match, Python tries the same place again for one that is not empty.
      Matcher found = run(afterEmptyMatch ? "(?!\\G)" : "", matcher -> matcher.find(position));
      if (found == null || found.start() == position || !groups.hasWitnesses()) {
        return found;
      }
      // Afresh from where it starts, no capture is left over from a place that failed.
      int start = found.start();
      return run("", matcher -> matcher.find(start));
    }

    /** The matcher of the pattern and a suffix, if a step with it succeeds. */
    private @Nullable Matcher run(String suffix, Predicate<Matcher> step) {
      return attempt(() -> step.test(matcher(suffix).reset(timed))) ? matcher(suffix) : null;
    }

    private Matcher matcher(String suffix) {
      // With transparent bounds, each look-ahead asks the timed text for its length.
      return matchers.computeIfAbsent(
          suffix, unused -> Pattern.compile(java + suffix).matcher("").useTransparentBounds(true));
    }
  }

  /** The text for Java's engine, which has no time limit: this throws once time is up. */
  private static final class TimedText implements CharSequence {
    private static final int READS_PER_LOOK_AT_CLOCK = 1 << 14;

    /** May be exchanged while the clock runs on. */
    CharSequence text;

    private final Duration limit;
    private final long deadline;
    private int reads;

    TimedText(CharSequence text, Duration limit) {
      this.text = text;
      this.limit = limit;
      this.deadline = System.nanoTime() + limit.toNanos();
    }

    @Override
    public int length() {
      if (++reads % READS_PER_LOOK_AT_CLOCK == 0 && System.nanoTime() - deadline > 0) {
        String message = "the regular expression ran past its time limit of " + limit.toSeconds();
        throw new Problem(Problem.Kind.LIMIT, message + " s")
            .hint("Avoid repeats that can match the same text in many ways, such as (a+)+.");
      }
      return text.length();
    }

    @Override
    public char charAt(int index) {
      // Java 17 reads past the end when it compares a capture beyond U+FFFF without case.
      return index < length() ? text.charAt(index) : Character.MAX_VALUE;
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text.toString();
    }
  }
}
