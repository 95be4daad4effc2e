package dev.edith.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes amounts of memory. Every unit is a power of 1,024. */
public final class Sizes {
  public static final String HINT = "Give a size with its unit, such as 512M or 4GiB.";

  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([KMGT])(?:I?B)?");

  public static Optional<Long> parse(String text) {
    return Optional.of(SIZE.matcher(text.toUpperCase(Locale.ROOT)))
        .filter(Matcher::matches)
        .map(m -> Double.parseDouble(m.group(1)) * (1024L << (10 * "KMGT".indexOf(m.group(2)))))
        .map(Double::longValue)
        .filter(bytes -> bytes > 0);
  }

  public static String format(long bytes) {
    boolean large = bytes >= 1 << 30;
    BigDecimal number = BigDecimal.valueOf((double) bytes / (large ? 1 << 30 : 1 << 20));
    return number.setScale(1, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString()
        + (large ? " GiB" : " MiB");
  }
}
