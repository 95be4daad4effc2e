import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The rows that generate mutants. */
final class Generating {
  /** Twenty lines, with as many mutants to a line as ordinary Java has. */
  private static final String METHOD =
      """
        /**
         * Adds up the prices of the items that are for sale, but no more than the limit.
         *
         * @param limit in cents
         */
        int total%d(List<Item> items, int limit) {
          int total = 0;
          for (Item item : items) {
            if (item.isForSale() && total < limit) {
              total += item.price();
              record(
                  item,
                  "counted",
                  total);
            }
          }

          return Math.min(total, limit);
        }

      """;

  private static final int METHODS = 1000;
  private static final int METHODS_IN_A_FILE = 10;

  private Generating() {}

  /** With --max 1, all mutants are generated, but only one is printed. */
  static List<Row> rows(Bench bench) throws IOException, InterruptedException {
    bench.write("start/A.java", source(1));
    for (int times : new int[] {1, 10}) {
      bench.write("file" + times + "/A.java", source(METHODS * times));
      for (int i = 0; i < METHODS * times / METHODS_IN_A_FILE; i++) {
        bench.write("files" + times + "/A" + i + ".java", source(METHODS_IN_A_FILE));
      }
    }
    List<Bench.Timing> times =
        bench.time(
            3,
            mutate("start"),
            mutate("files1"),
            mutate("files10"),
            mutate("file1"),
            mutate("file10"));
    List<Row> rows = new ArrayList<>();
    rows.addAll(rows("in 100 files", times.get(0), times.get(1), times.get(2)));
    rows.addAll(rows("in one file", times.get(0), times.get(3), times.get(4)));
    return rows;
  }

  private static List<Row> rows(
      String where, Bench.Timing start, Bench.Timing small, Bench.Timing large) {
    double extra = small.seconds() - start.seconds();
    double growth = (double) large.megabytes() / small.megabytes();
    return List.of(
        new Row(
            "`mutate` on 20,000 lines " + where,
            Row.time(small.seconds()),
            "on 20 lines, " + Row.time(start.seconds()),
            "+" + Row.time(extra),
            "≤ +1 s",
            extra <= 1),
        Row.ratio("Ten times as many lines", large, "edith on 20,000", small, 11),
        new Row(
            "The same, resident memory",
            large.megabytes() + " MB",
            "edith on 20,000, " + small.megabytes() + " MB",
            Row.format("%.2f×", growth),
            "≤ 11×",
            growth <= 11));
  }

  private static Bench.Work mutate(String folder) {
    return Bench.Work.of("cd " + folder + " && exec \"$EDITH\" mutate . --max 1 --command true");
  }

  private static String source(int methods) {
    return "class A {\n" + Bench.repeat(methods, METHOD::formatted) + "}\n";
  }
}
