import java.io.IOException;
import java.util.List;

/** The pytest runner on toolz, which Debian's python3-toolz installs with its tests. */
final class PytestRace {
  private static final String PYTEST = "/usr/bin/python3 -m pytest -x -q";

  private PytestRace() {}

  /** The peer is the same work without the runner, on an even sample, as that is slow. */
  static List<Row> toolz(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir toolz && cp -rL /usr/lib/python3/dist-packages/toolz toolz/");
    bench.sh("cp -rL /usr/lib/python3/dist-packages/tlz toolz/");
    bench.sh("find toolz -name __pycache__ -prune -exec rm -r {} +");
    bench.write("toolz/.gitignore", "__pycache__/\n.pytest_cache/\n");
    bench.commit("toolz");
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
