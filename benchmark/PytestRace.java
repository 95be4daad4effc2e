import java.io.IOException;
import java.util.List;

/** The pytest runner on toolz, which Debian's python3-toolz installs with its tests. */
final class PytestRace {
  private static final String PYTEST = "/usr/bin/python3 -m pytest -x -q";

  private PytestRace() {}

  /** What --mutate adds for a patch of 50 lines of code, and --kills for one survivor. */
  static List<Row> proofs(Bench bench) throws IOException, InterruptedException {
    install(bench);
    bench.sh(
        """
        cd toolz
        awk '/\"\"\"/ { text = !text } !text && /^    .*[^"]$/ && n++ < 50 { $0 = $0 " " } 1' \
          toolz/dicttoolz.py > ../padded && mv ../padded toolz/dicttoolz.py
        git diff -R > ../code.patch && git commit -qam Pad
        printf 'from toolz import get_in\\n\\n\\ndef test_get_in():\\n    assert get_in([0], [7]) == 7\\n' \
          > toolz/tests/test_get_in.py
        git add -A && git diff --cached > ../test.patch && git reset -q --hard
        "$EDITH" mutate toolz/dicttoolz.py --run --operators body --command '%s' --format json |
          sed -n '/"findings"/,$ s/.*"id": "\\(.*\\)",/\\1/p' | head -n 1 > ../id
        """
            .formatted(PYTEST));
    String apply = "cd toolz && \"$EDITH\" apply --check --verify '" + PYTEST + "' ";
    List<Bench.Timing> times =
        bench.time(
            1,
            Bench.Work.of(apply + "../code.patch"),
            Bench.Work.of(apply + "--mutate --min-score 0 ../code.patch"),
            Bench.Work.of(apply + "--kills \"$(cat ../id)\" ../test.patch"));
    double added = times.get(1).seconds() - times.get(0).seconds();
    return List.of(
        new Row(
            "`--mutate` on 50 lines of toolz",
            Row.time(times.get(1).seconds()),
            "`--verify` alone, " + Row.time(times.get(0).seconds()),
            "+" + Row.time(added),
            "≤ +30 s",
            added <= 30),
        Row.ratio("`--kills` on toolz", times.get(2), "`--verify` alone", times.get(0), 4));
  }

  private static void install(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir toolz && cp -rL /usr/lib/python3/dist-packages/toolz toolz/");
    bench.sh("cp -rL /usr/lib/python3/dist-packages/tlz toolz/");
    bench.sh("find toolz -name __pycache__ -prune -exec rm -r {} +");
    bench.write("toolz/.gitignore", "__pycache__/\n.pytest_cache/\n");
    bench.commit("toolz");
  }

  /** The peer is the same work without the runner, on an even sample, as that is slow. */
  static List<Row> toolz(Bench bench) throws IOException, InterruptedException {
    install(bench);
    String mutate =
        "--command '" + PYTEST + "' toolz/dicttoolz.py toolz/functoolz.py toolz/itertoolz.py";
    MutantRace.Peer plain =
        new MutantRace.Peer(
            "`pytest -x -q`",
            // Without its bytecode cache, the peer would be needlessly slow.
            "unset PYTHONDONTWRITEBYTECODE\n"
                + "\"$EDITH\" mutate --max 100 %s > ../plain.scenario || exit\n".formatted(mutate)
                + "\"$EDITH\" run --no-runner ../plain.scenario --json ../plain.json"
                + " --cache ../plain\n"
                + "[ $? -le 1 ]",
            "grep -c '\"kind\": \"mutant\"' ../plain.json");
    return new MutantRace("toolz", "toolz", "--runner pytest " + mutate)
        .against(bench, plain, 1.0 / 8);
  }
}
