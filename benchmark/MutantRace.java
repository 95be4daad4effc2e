import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Races a warm runner against a peer on a real project. Each side makes its own mutants and has one
 * worker, and its time includes every cost: starting, making the mutants, and the baseline.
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
  record Peer(String name, String command, String count) {}

  /** One row beside the peer, which may be passed by at most this factor, and one for -j 2. */
  List<Row> against(Bench bench, Peer peer, double most) throws IOException, InterruptedException {
    double theirs = seconds(bench, peer.command());
    bench.sh("cd " + project + " && { " + peer.count() + "\n} > ../count");
    long theirCount = Long.parseLong(Files.readString(bench.folder().resolve("count")).strip());
    double one = edith(bench, 1);
    String report = Files.readString(bench.folder().resolve("report.json"));
    long count = occurrences("\"kind\": \"mutant\"", report);
    long cold = occurrences("\"runner\": \"command\"", report);
    if (cold == count) {
      throw new IOException("the warm runner judged no mutant of " + project);
    }
    double two = edith(bench, 2);
    double ratio = (one / count) / (theirs / theirCount);
    return List.of(
        new Row(
            work + ", per mutant",
            "%s; %d mutants, %d by the command".formatted(Row.time(one / count), count, cold),
            "%s, %s; %d mutants".formatted(peer.name(), Row.time(theirs / theirCount), theirCount),
            Row.format("%.3f×", ratio),
            "≤ " + Row.format("%.3f", most).replaceAll("\\.?0+$", "") + "×",
            ratio <= most),
        new Row(
            "The same, `-j 2`",
            Row.time(two / count),
            "`-j 1`, " + Row.time(one / count),
            Row.format("%.2f× as fast", one / two),
            "≥ 1.7×",
            one / two >= 1.7));
  }

  /** Exit code 1 says that mutants survived. No run learns the killers from an earlier one. */
  private double edith(Bench bench, int jobs) throws IOException, InterruptedException {
    bench.sh("\"$EDITH\" --version");
    return seconds(
        bench,
        "\"$EDITH\" mutate %s > ../mutants.scenario || exit\n".formatted(mutate)
            + "\"$EDITH\" run ../mutants.scenario --json ../report.json"
            + " -j %d --cache ../cache%<d\n".formatted(jobs)
            + "[ $? -le 1 ]");
  }

  /** A race is long enough that one round will do. */
  private double seconds(Bench bench, String text) throws IOException, InterruptedException {
    bench.sh("cd " + project + " && git reset -q --hard start");
    return bench.run("cd " + project + " || exit\n" + text, 0).seconds();
  }

  private static long occurrences(String text, String in) {
    return Pattern.compile(text, Pattern.LITERAL).matcher(in).results().count();
  }
}
