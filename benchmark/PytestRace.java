import java.io.IOException;
import java.util.List;

/** The pytest runner on toolz, which Debian's python3-toolz installs with its tests. */
final class PytestRace {
  static final String PYTEST = "/usr/bin/python3 -m pytest -x -q";

  private PytestRace() {}

  static void install(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir toolz && cp -rL /usr/lib/python3/dist-packages/toolz toolz/");
    bench.sh("cp -rL /usr/lib/python3/dist-packages/tlz toolz/");
    bench.sh("find toolz -name __pycache__ -prune -exec rm -r {} +");
    bench.write("toolz/.gitignore", "__pycache__/\n.pytest_cache/\n");
    bench.commit("toolz");
  }

  static List<Row> toolz(Bench bench) throws IOException, InterruptedException {
    install(bench);
    String mutate =
        "--command '" + PYTEST + "' toolz/dicttoolz.py toolz/functoolz.py toolz/itertoolz.py";
    MutantRace race = new MutantRace("toolz", "toolz", "--runner pytest " + mutate);
    MutantRace.Peer plain = race.withoutRunner(100);
    // Without its bytecode cache, the peer would be needlessly slow.
    String cached = "unset PYTHONDONTWRITEBYTECODE\n" + plain.command();
    return race.withTwoWorkersAgainst(
        bench, new MutantRace.Peer(plain.name(), cached, plain.count()));
  }
}
