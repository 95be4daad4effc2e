import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** What {@code --mutate} and {@code --kills} add to {@code apply --verify}. */
final class ProofRows {
  private ProofRows() {}

  static List<Row> measure(Bench bench) throws IOException, InterruptedException {
    PytestRace.install(bench);
    JUnitRace.install(bench);
    NodeRace.installZod(bench);
    List<Row> rows = new ArrayList<>();
    String parser = "src/main/java/org/apache/commons/cli/DefaultParser.java";
    rows.add(mutate(bench, "Commons CLI", "cli", parser, "mvn -B -q test"));
    rows.add(mutate(bench, "zod", "zod", "src/v3/helpers/parseUtil.ts", "npx vitest run"));
    rows.add(mutate(bench, "toolz", "toolz", "toolz/dicttoolz.py", PytestRace.PYTEST));
    rows.add(kills(bench));
    return rows;
  }

  /** The patch takes a space off each of the file's first 50 indented lines of code. */
  private static Row mutate(Bench bench, String work, String project, String file, String command)
      throws IOException, InterruptedException {
    bench.sh(
        """
        cd %s
        awk '/\"\"\"/ { text = !text } !text && /^  +[^ *\\/].*[^"]$/ && n++ < 50 { $0 = $0 " " } 1' \
          %s > ../padded && mv ../padded %<s
        git diff -R > ../code.patch && git commit -qam Pad
        """
            .formatted(project, file));
    String apply = apply(project, command) + "../code.patch";
    List<Bench.Timing> times =
        bench.time(1, Bench.Work.of(apply), Bench.Work.of(apply + " --mutate --min-score 0"));
    return Row.added(
        "`--mutate` on 50 lines of " + work, times.get(1), "`--verify` alone", times.get(0));
  }

  private static Row kills(Bench bench) throws IOException, InterruptedException {
    bench.sh(
        """
        cd toolz
        printf 'from toolz import get_in\\n\\n\\ndef test_get_in():\\n    assert get_in([0], [7]) == 7\\n' \
          > toolz/tests/test_get_in.py
        git add -A && git diff --cached > ../test.patch && git reset -q --hard
        "$EDITH" mutate toolz/dicttoolz.py --run --operators body --command '%s' --format json |
          sed -n '/"findings"/,$ s/.*"id": "\\(.*\\)",/\\1/p' | head -n 1 > ../id
        """
            .formatted(PytestRace.PYTEST));
    String apply = apply("toolz", PytestRace.PYTEST) + "../test.patch";
    List<Bench.Timing> times =
        bench.time(3, Bench.Work.of(apply), Bench.Work.of(apply + " --kills \"$(cat ../id)\""));
    return Row.ratio("`--kills` on toolz", times.get(1), "`--verify` alone", times.get(0));
  }

  private static String apply(String project, String command) {
    String modules = project.equals("zod") ? "--with node_modules " : "";
    return "cd %s && \"$EDITH\" apply --check --verify '%s' %s"
        .formatted(project, command, modules);
  }
}
