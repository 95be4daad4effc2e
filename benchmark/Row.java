import java.util.Locale;

/** One line of the table of results. */
record Row(String work, String edith, String baseline, String result) {
  static final String HEADER = "| Work | edith | Baseline | Result |\n|---|---|---|---|";

  /** Work as a multiple of its baseline's time. */
  static Row ratio(String work, Bench.Timing own, String rival, Bench.Timing base) {
    return beside(work, own, rival, base, format("%.2f×", own.seconds() / base.seconds()));
  }

  /** Work by what it adds to its baseline's time. */
  static Row added(String work, Bench.Timing own, String rival, Bench.Timing base) {
    return beside(work, own, rival, base, "+" + time(own.seconds() - base.seconds()));
  }

  static Row speedUp(String work, double own, String rival, double base) {
    return new Row(work, time(own), rival + ", " + time(base), format("%.2f× as fast", base / own));
  }

  static String time(double seconds) {
    return seconds < 1 ? format("%.0f ms", seconds * 1000) : format("%.2f s", seconds);
  }

  static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  @Override
  public String toString() {
    return "| " + String.join(" | ", work, edith, baseline, result) + " |";
  }

  private static Row beside(
      String work, Bench.Timing own, String rival, Bench.Timing base, String result) {
    return new Row(work, time(own.seconds()), rival + ", " + time(base.seconds()), result);
  }
}
