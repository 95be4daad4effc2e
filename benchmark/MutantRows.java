import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The rows that generate and check mutants. */
final class MutantRows {
  private static final String FUNCTION =
      "def f%1$d(a, b):\n    if a < b + %1$d:\n        return a * %1$d\n    return b - 1\n\n";
  private static final int FUNCTION_LINES = 5;
  private static final int FILE_LINES = 500;

  private MutantRows() {}

  static List<Row> generate(Bench bench) throws IOException, InterruptedException {
    bench.write("tiny/a.py", source(FUNCTION_LINES));
    for (int lines : new int[] {20_000, 200_000}) {
      bench.write("one" + lines + "/a.py", source(lines));
      for (int file = 0; file < lines / FILE_LINES; file++) {
        bench.write("many" + lines + "/a" + file + ".py", source(FILE_LINES));
      }
    }
    List<Bench.Timing> times =
        new ArrayList<>(bench.time(3, list("tiny"), list("many20000"), list("one20000")));
    times.add(bench.run(list("many200000").command(), 0));
    times.add(bench.run(list("one200000").command(), 0));
    double growth = (double) times.get(4).megabytes() / Math.max(1, times.get(2).megabytes());
    return List.of(
        Row.added("Mutants of 20,000 lines", times.get(1), "edith on 5 lines", times.get(0)),
        Row.ratio("Mutants of 200,000 lines", times.get(3), "edith on 20,000", times.get(1)),
        Row.ratio("The same in one file", times.get(4), "edith on 20,000", times.get(2)),
        new Row(
            "The same in one file, resident memory",
            times.get(4).megabytes() + " MB",
            "edith on 20,000, " + times.get(2).megabytes() + " MB",
            Row.format("%.2f×", growth)));
  }

  static List<Row> check(Bench bench) throws IOException, InterruptedException {
    for (int lines : new int[] {3000, 30_000}) {
      bench.write(lines + "/a.py", source(lines));
      bench.sh("cd %d && \"$EDITH\" mutate a.py --command true > m.scenario".formatted(lines));
    }
    List<Bench.Timing> times =
        bench.time(
            3,
            Bench.Work.of("cd 3000 && exec \"$EDITH\" check m.scenario"),
            Bench.Work.of("cd 30000 && exec \"$EDITH\" check m.scenario"));
    return List.of(
        Row.ratio(
            "`check` of the written mutants of one file of 30,000 lines",
            times.get(1),
            "edith on 3,000",
            times.get(0)));
  }

  private static Bench.Work list(String folder) {
    return Bench.Work.of(
        "cd %s && exec \"$EDITH\" mutate . --command true --run --list".formatted(folder));
  }

  private static String source(int lines) {
    return Bench.repeat(lines / FUNCTION_LINES, i -> FUNCTION.formatted(i + 2));
  }
}
