import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Races edith against a peer on a project. Each side makes its own mutants and has one worker, and
 * its time includes every cost: starting, making the mutants, and the baseline.
 *
 * @param project a folder of the bench, which is a repository with the tag "start"
 * @param mutate the arguments of {@code edith mutate}, as shell text
 */
record MutantRace(String work, String project, String mutate) {
  /**
   * The other side. Both commands are shell text, and run in the project.
   *
   * @param command is timed, and must exit with 0
   * @param count prints how many mutants that has judged
   */
  record Peer(String name, String command, String count) {
    /** edith with other arguments. Exit code 1 says that mutants survived. */
    static Peer edith(String name, String mutate) {
      return new Peer(
          name,
          "\"$EDITH\" mutate --run %s --json ../report.json --cache \"$(mktemp -d ../cacheXXX)\"\n"
                  .formatted(mutate)
              + "[ $? -le 1 ]",
          "grep -c '\"kind\": \"mutant\"' ../report.json");
    }
  }

  private record Lap(double seconds, long mutants) {
    double each() {
      return seconds / mutants;
    }
  }

  List<Row> against(Bench bench, Peer peer) throws IOException, InterruptedException {
    return List.of(row(bench, peer, lap(bench, peer), lap(bench, 1)));
  }

  /** The peer is edith with {@code --no-runner}, on an even sample, as that is slow. */
  Peer withoutRunner(int sample) {
    return Peer.edith("`--no-runner`", "%s -j 1 --no-runner --max %d".formatted(mutate, sample));
  }

  /** Also a row for two workers. */
  List<Row> withTwoWorkersAgainst(Bench bench, Peer peer) throws IOException, InterruptedException {
    Lap theirs = lap(bench, peer);
    Lap one = lap(bench, 1);
    return List.of(
        row(bench, peer, theirs, one),
        Row.speedUp("The same with `-j 2`", lap(bench, 2).each(), "`-j 1`", one.each()));
  }

  /** It reads the report of edith's last lap. */
  private Row row(Bench bench, Peer peer, Lap theirs, Lap own) throws IOException {
    String report = Files.readString(bench.folder().resolve("report.json"));
    long cold = Pattern.compile("\"runner\": \"command\"").matcher(report).results().count();
    if (cold == own.mutants()) {
      throw new IOException("the warm runner judged no mutant of " + project);
    }
    double ratio = own.each() / theirs.each();
    return new Row(
        work + ", per mutant",
        "%s; %d mutants, %d by the command".formatted(Row.time(own.each()), own.mutants(), cold),
        "%s, %s; %d mutants".formatted(peer.name(), Row.time(theirs.each()), theirs.mutants()),
        ratio < 0.25 ? Row.format("%.1f× as fast", 1 / ratio) : Row.format("%.2f×", ratio));
  }

  private Lap lap(Bench bench, int workers) throws IOException, InterruptedException {
    return lap(bench, Peer.edith("edith", mutate + " -j " + workers));
  }

  /** A race is long enough that one round will do. */
  private Lap lap(Bench bench, Peer runner) throws IOException, InterruptedException {
    String enter = "cd " + project + " || exit\n";
    bench.sh(enter + "git reset -q --hard start && \"$EDITH\" --version");
    double seconds = bench.run(enter + runner.command(), 0).seconds();
    bench.sh(enter + "{ " + runner.count() + "\n} > '" + bench.folder().resolve("count") + "'");
    return new Lap(
        seconds, Long.parseLong(Files.readString(bench.folder().resolve("count")).strip()));
  }
}
