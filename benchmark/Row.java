import java.util.Locale;

/** One line of the table of results. */
record Row(String work, String edith, String baseline, String result, String target, boolean met) {
  static final String HEADER =
      "| Work | edith | Baseline | Result | Target | Met |\n|---|---|---|---|---|---|";

  /** Work that may take at most some multiple of its baseline's time. */
  static Row ratio(String work, Bench.Timing own, String rival, Bench.Timing base, double most) {
    double ratio = own.seconds() / base.seconds();
    return new Row(
        work,
        time(own.seconds()),
        rival + ", " + time(base.seconds()),
        format("%.2f×", ratio),
        "≤ " + format("%.1f×", most).replace(".0", ""),
        ratio <= most);
  }

  static String time(double seconds) {
    return seconds < 1 ? format("%.0f ms", seconds * 1000) : format("%.2f s", seconds);
  }

  static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  @Override
  public String toString() {
    return "| "
        + String.join(" | ", work, edith, baseline, result, target, met ? "yes" : "no")
        + " |";
  }
}
