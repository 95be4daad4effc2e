package dev.edith.text;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Time limits as people write them. */
public final class Durations {
  public static final String HINT = "Write a positive time such as 500ms, 30s, 1.5m, 1m30s or 2h.";

  private static final int LONGEST_TEXT = 40;
  private static final Pattern PART =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?) ?(ms|s|min|m|h|$) ?");
  private static final Map<String, Integer> MILLIS =
      Map.of("ms", 1, "", 1000, "s", 1000, "m", 60_000, "min", 60_000, "h", 3_600_000);

  /** A number without a unit is seconds. */
  public static Optional<Duration> parse(String text) {
    long millis = 0;
    Matcher part = PART.matcher(text);
    for (int at = 0; at < text.length(); at = part.end()) {
      if (text.length() > LONGEST_TEXT || !part.region(at, text.length()).lookingAt()) {
        return Optional.empty();
      }
      BigDecimal unit = BigDecimal.valueOf(MILLIS.getOrDefault(part.group(2), 0));
      millis += new BigDecimal(part.group(1)).multiply(unit).longValue();
    }
    // Beyond this, nanoseconds overflow.
    long most = Duration.ofDays(36_500).toMillis();
    return millis > 0 ? Optional.of(Duration.ofMillis(Math.min(millis, most))) : Optional.empty();
  }

  public static String format(Duration duration) {
    return BigDecimal.valueOf(duration.toMillis(), 3).stripTrailingZeros().toPlainString() + "s";
  }
}
