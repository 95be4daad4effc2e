import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The rows that run scenarios. */
final class Runs {
  private static final int MUTANTS = 40;

  private Runs() {}

  static List<Row> tests(Bench bench) throws IOException, InterruptedException {
    bench.write("values.txt", Bench.repeat(2000, i -> "value " + i + " = 0\n"));
    bench.write("commands.sh", "sh -c 'grep -q \"1000 = 0\" values.txt'\n".repeat(1000));
    for (int count : new int[] {1000, 10_000}) {
      String round = "edit (values.txt):\n  DIFF value %d = 0\n  ~ changed\npass: Round %d\n";
      bench.write(
          count + ".scenario",
          "copy: values.txt\ncommand: grep -q changed values.txt\n"
              + Bench.repeat(count, i -> round.formatted(i * 7 % 2000, i)));
    }
    List<Bench.Timing> times =
        new ArrayList<>(
            bench.time(
                5,
                Bench.Work.of("exec sh commands.sh"),
                Bench.Work.of("exec \"$EDITH\" run 1000.scenario")));
    times.add(bench.run("exec \"$EDITH\" run 10000.scenario", 0));
    long resident = times.get(2).megabytes();
    double bare = times.get(0).seconds() / 1000;
    double each = (times.get(2).seconds() - times.get(1).seconds()) / 9000;
    return List.of(
        Row.ratio("1,000 tests", times.get(1), "a script of `sh -c`", times.get(0)),
        Row.ratio("10,000 tests", times.get(2), "edith on 1,000", times.get(1)),
        new Row(
            "One more test",
            Row.format("%.1f ms", each * 1000),
            Row.format("its command, %.1f ms", bare * 1000),
            Row.format("%+.1f ms", (each - bare) * 1000)),
        new Row("10,000 tests, resident memory", resident + " MB", "", ""));
  }

  /** Writes 20,000 files into the folder "tree", and into the repository "repo". */
  private static void largeTree(Bench bench) throws IOException, InterruptedException {
    for (int i = 0; i < 20_000; i++) {
      String name = "tree/d%d/e%d/f%d.txt".formatted(i / 1000, i / 50, i);
      bench.write(name, ("file " + i + "\n") + "a line of ordinary length\n".repeat(40));
    }
    bench.sh("cp -r tree repo");
    bench.commit("repo");
    bench.sh("git -C repo gc -q");
  }

  static List<Row> resume(Bench bench) throws IOException, InterruptedException {
    largeTree(bench);
    String mutant = "edit (d0/e0/f%d.txt):\n  DIFF file %<d\n  ~ broken\nmutant:\n";
    bench.write(
        "m.scenario",
        "checkout:\ncommand: ! grep -rq broken d0/e0\n" + Bench.repeat(MUTANTS, mutant::formatted));
    String run = "exec \"$EDITH\" run -i repo --resume m.scenario";
    Bench.Timing first = bench.run(run, 0);
    Bench.Timing again = bench.time(3, Bench.Work.of(run)).get(0);
    return List.of(
        Row.ratio("`--resume` on 20,000 unchanged files", again, "the first run", first));
  }

  static List<Row> checkout(Bench bench) throws IOException, InterruptedException {
    largeTree(bench);
    bench.write("checkout.scenario", "checkout:\ncommand: test -f d19/e399/f19999.txt\npass:\n");
    String command = "! grep -rq broken d0/e0";
    String mutant = "edit (d0/e0/f%d.txt):\n  DIFF file %<d\n  ~ broken\nmutant:\n";
    for (int count : new int[] {1, 1 + MUTANTS}) {
      bench.write(
          count + ".scenario",
          "checkout:\ncommand: " + command + "\n" + Bench.repeat(count, mutant::formatted));
    }
    String run = "exec \"$EDITH\" run -i repo -s copies ";
    String clear = "rm -rf copies; sync";
    List<Bench.Timing> times =
        bench.time(
            5,
            new Bench.Work(clear, "exec cp -r tree copies", 0, ""),
            new Bench.Work(clear, run + "--keep checkout.scenario", 0, ""),
            new Bench.Work(clear, run + "checkout.scenario", 0, ""),
            new Bench.Work(clear, run + "--keep 1.scenario", 0, ""),
            new Bench.Work(clear, run + "--keep " + (1 + MUTANTS) + ".scenario", 0, ""),
            Bench.Work.of("cd tree && " + command));
    double each = (times.get(4).seconds() - times.get(3).seconds()) / MUTANTS;
    double extra = each - times.get(5).seconds();
    return List.of(
        Row.ratio("`checkout` of 20,000 files", times.get(1), "`cp -r`", times.get(0)),
        Row.ratio("The same, and removing them", times.get(2), "`cp -r`", times.get(0)),
        new Row(
            "One mutant among them",
            Row.time(each),
            "its command, " + Row.time(times.get(5).seconds()),
            "+" + Row.time(extra)));
  }

  /**
   * What control runs, garbage runs and cleaning up add to a steady suite that leaves files behind.
   */
  static List<Row> safeguards(Bench bench) throws IOException, InterruptedException {
    for (int file = 0; file < 10; file++) {
      bench.write("src/" + file, Bench.repeat(10, line -> "value " + line + "\n"));
    }
    String command = "sleep 0.3; echo done >test.log; ! grep -qv ^value src/*";
    String mutant = "edit (src/%d):\n  DIFF value %d\n  ~ %s\nmutant:\n";
    // Two mutants of each file survive, and in two of the files one of those comes first.
    bench.write(
        "steady.scenario",
        "copy: src\ncommand: "
            + command
            + "\n"
            + Bench.repeat(
                100,
                i -> mutant.formatted(i / 10, i % 10, (i + i / 10) % 5 == 0 ? "value" : "broken")));
    bench.write("commands.sh", ("sh -c '" + command + "'\n").repeat(101));
    Bench.Timing bare = bench.run("exec sh commands.sh", 0);
    Bench.Timing judged = bench.run("exec \"$EDITH\" run steady.scenario", 1);
    return List.of(
        Row.ratio(
            "100 mutants of 0.3 s, with all safeguards",
            judged,
            "their commands and a baseline",
            bare));
  }

  /** Setting the sandbox up is part of the time, spread over the mutants. */
  static List<Row> sandbox(Bench bench) throws IOException, InterruptedException {
    int count = 500;
    bench.write("project/values.txt", Bench.repeat(count, i -> "value " + i + "\n"));
    String mutant = "edit (values.txt):\n  DIFF value %d\n  ~ broken\nmutant:\n";
    bench.write(
        "quick.scenario",
        "copy: values.txt\ncommand: ! grep -q broken values.txt\n"
            + Bench.repeat(count, mutant::formatted));
    String run = "exec \"$EDITH\" run -i project --cache cache quick.scenario";
    List<Bench.Timing> times =
        bench.time(5, Bench.Work.of(run), Bench.Work.of(run + " --no-sandbox"));
    double confined = times.get(0).seconds() / count * 1000;
    double open = times.get(1).seconds() / count * 1000;
    return List.of(
        new Row(
            "One mutant in the sandbox",
            Row.format("%.1f ms", confined),
            Row.format("`--no-sandbox`, %.1f ms", open),
            Row.format("%+.1f ms", confined - open)));
  }

  static List<Row> workers(Bench bench) throws IOException, InterruptedException {
    bench.write("values.txt", Bench.repeat(20, i -> "value " + i + "\n"));
    String mutant = "edit (values.txt):\n  DIFF value %d\n  ~ broken\nmutant:\n";
    bench.write(
        "slow.scenario",
        "copy: values.txt\ncommand: sleep 1; ! grep -q broken values.txt\n"
            + Bench.repeat(20, mutant::formatted));
    List<Bench.Timing> times =
        List.of(
            bench.run("exec \"$EDITH\" run slow.scenario -j 1", 0),
            bench.run("exec \"$EDITH\" run slow.scenario -j 2", 0));
    return List.of(
        Row.speedUp(
            "20 mutants of 1 s, `-j 2`", times.get(1).seconds(), "`-j 1`", times.get(0).seconds()));
  }
}
