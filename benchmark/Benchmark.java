import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prints a Markdown table of medians and ratios. Takes the launcher, and any groups to run. */
final class Benchmark {
  private interface Group {
    List<Row> measure(Bench bench) throws IOException, InterruptedException;
  }

  private Benchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Map<String, Group> groups = new LinkedHashMap<>();
    groups.put("tests", Runs::tests);
    groups.put("patch", Patches::one);
    groups.put("series", Patches::series);
    groups.put("hunks", Patches::hunks);
    groups.put("checkout", Runs::checkout);
    groups.put("resume", Runs::resume);
    groups.put("workers", Runs::workers);
    groups.put("safeguards", Runs::safeguards);
    groups.put("sandbox", Runs::sandbox);
    groups.put("generate", MutantRows::generate);
    groups.put("check", MutantRows::check);
    groups.put("cli", JUnitRace::commonsCli);
    groups.put("spring", JvmBuildRace::spring);
    groups.put("kotlin", JvmBuildRace::kotlin);
    groups.put("gradle", JvmBuildRace::gradle);
    groups.put("toolz", PytestRace::toolz);
    groups.put("proofs", ProofRows::measure);
    groups.put("zod", NodeRace::zod);
    groups.put("react", NodeRace::react);
    groups.put("mocha", NodeRace::mocha);
    groups.put("go", SchemataRace.GO::measure);
    groups.put("rust", SchemataRace.RUST::measure);
    groups.put("c", SchemataRace.C::measure);
    groups.put("cpp", SchemataRace.CPP::measure);
    List<String> named = List.of(args).subList(1, args.length);
    if (!groups.keySet().containsAll(named)) {
      System.err.println("The groups are: " + String.join(" ", groups.keySet()));
      System.exit(2);
    }
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    out.println(Row.HEADER);
    for (String name : named.isEmpty() ? groups.keySet() : named) {
      Bench bench = new Bench(Files.createTempDirectory("benchmark"), Path.of(args[0]));
      try {
        groups.get(name).measure(bench).forEach(out::println);
      } finally {
        bench.sh("rm -rf '" + bench.folder() + "'");
      }
    }
  }
}
