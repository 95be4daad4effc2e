import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The rows that apply patches. */
final class Patches {
  private static final String RESET = "git -C repo reset -q --hard start";
  private static final String APPLY = "exec \"$EDITH\" apply -C repo ";
  private static final int LINES = 200_000;
  private static final int HUNKS = 1000;

  private Patches() {}

  static List<Row> one(Bench bench) throws IOException, InterruptedException {
    bench.write("repo/pool.sh", "used=0\nlimit=8\n");
    bench.commit("repo");
    bench.write("fix", "LP1\n# commitmsg: Raise it\nF pool.sh\nR\nlimit=8\n.\nlimit=9\n.\nEND\n");
    String empty = "exec java -cp '" + System.getProperty("java.class.path") + "' Empty";
    String committed = "git -C repo show HEAD:pool.sh | grep -q 9";
    List<Bench.Timing> times =
        bench.time(21, Bench.Work.of(empty), new Bench.Work(RESET, APPLY + "fix", 0, committed));
    return List.of(
        Row.ratio(
            "One small patch, committed", times.get(1), "an empty Java program", times.get(0)));
  }

  static List<Row> series(Bench bench) throws IOException, InterruptedException {
    for (int i = 0; i < 500; i++) {
      bench.write("repo/d" + i / 25 + "/f" + i, Bench.repeat(50, line -> "line " + line + "\n"));
    }
    bench.commit("repo");
    bench.sh(
        "cd repo; for n in $(seq 200); do i=$((n * 7 % 500)); echo $n >>d$((i / 25))/f$i;"
            + " git commit -qam \"Change $n\"; done; git format-patch -q -o ../patches start;"
            + " git rev-parse 'HEAD^{tree}' >../tree");
    // Objects that an earlier round left would not have to be written again.
    String reset = RESET + "; git -C repo reflog expire --expire=now --all; git -C repo prune";
    reset = "rm -f repo/.git/ORIG_HEAD; " + reset + "; rm repo/.git/ORIG_HEAD; sync";
    String same = "git -C repo rev-parse 'HEAD^{tree}' | cmp - tree";
    List<Bench.Timing> times =
        bench.time(
            7,
            new Bench.Work(reset, "cd repo && exec git am -q ../patches/*", 0, same),
            new Bench.Work(reset, APPLY + "patches/*", 0, same));
    return List.of(Row.ratio("200 patches, 500 files", times.get(1), "`git am`", times.get(0)));
  }

  static List<Row> hunks(Bench bench) throws IOException, InterruptedException {
    int gap = LINES / HUNKS;
    bench.write("repo/big", Bench.repeat(LINES, Patches::line));
    bench.write("repo/equal", "the same line\n".repeat(LINES));
    bench.write("wanted", Bench.repeat(LINES, i -> i % gap == gap / 2 ? changed(i) : line(i)));
    bench.commit("repo");
    bench.sh("cp wanted repo/big; git -C repo diff >diff");
    bench.write("LP1", lp1("big", each(i -> "R\n" + line(i) + ".\n" + changed(i) + ".\n")));
    String block = "=== line.replace_line: \"big\" ===\nkeys=%s\n%s=== end ===\n";
    bench.write("XGit", each(i -> block.formatted(line(i), changed(i))) + "=== PATCH EOF ===\n");
    String hunk = "@@\n %s-%s+%s %s";
    bench.write(
        "envelope",
        envelope("big", each(i -> hunk.formatted(line(i - 1), line(i), changed(i), line(i + 1)))));
    String halves = "big\n<<<<<<< SEARCH\n%s=======\n%s>>>>>>> REPLACE\n";
    bench.write("search-replace", each(i -> halves.formatted(line(i), changed(i))));
    String near = "the same line\n".repeat(HUNKS - 1) + "another line\n";
    String marked = near.replaceAll("(?m)^", "-") + "+new\n";
    bench.write("near-LP1", lp1("equal", "R\n" + near + ".\nnew\n.\n"));
    bench.write("near-envelope", envelope("equal", "@@\n" + marked));
    bench.write("near-diff", "--- a/equal\n+++ b/equal\n@@ -9,1000 +9 @@\n" + marked);

    List<String> fitting = List.of("diff", "envelope", "LP1", "XGit", "search-replace");
    List<String> missing = List.of("diff", "envelope", "LP1");
    String right = "cmp wanted repo/big";
    List<Bench.Work> works = new ArrayList<>();
    works.add(new Bench.Work(RESET, "cd repo && exec git apply ../diff", 0, right));
    fitting.forEach(f -> works.add(new Bench.Work(RESET, APPLY + "--no-commit " + f, 0, right)));
    missing.forEach(f -> works.add(new Bench.Work(RESET, APPLY + "--no-commit near-" + f, 1, "")));
    List<Bench.Timing> times = bench.time(7, works.toArray(Bench.Work[]::new));

    List<Row> rows = new ArrayList<>();
    for (String format : fitting) {
      String work = "1,000 hunks in 200,000 lines: " + format;

      rows.add(Row.ratio(work, times.get(1 + rows.size()), "`git apply`", times.get(0)));
    }
    for (String format : missing) {
      String work = "Refusing a 1,000-line near miss: " + format;
      rows.add(Row.ratio(work, times.get(1 + rows.size()), "the same", times.get(0)));
    }
    return rows;
  }

  private static String each(IntFunction<String> hunkAt) {
    int gap = LINES / HUNKS;
    return Bench.repeat(HUNKS, hunk -> hunkAt.apply(hunk * gap + gap / 2));
  }

  private static String line(int i) {
    return "int value_" + i + " = compute(" + i + ");\n";
  }

  private static String changed(int i) {
    return "int value_" + i + " = 0;\n";
  }

  private static String lp1(String file, String operations) {
    return "LP1\nF " + file + "\n" + operations + "END\n";
  }

  private static String envelope(String file, String hunks) {
    return "*** Begin Patch\n*** Update File: " + file + "\n" + hunks + "*** End Patch\n";
  }
}
