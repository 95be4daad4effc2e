import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/**
 * The schemata runner beside {@code --no-runner}, on a project of each language from Debian. The
 * runner judges all mutants, with every cost. Rebuilding takes an even sample, as it is slow.
 *
 * @param sources shell text that leaves the project in the folder "project"
 * @param mutate the arguments of {@code edith mutate}
 * @param factor how many times as fast the runner should be
 * @param percent how many of the mutants it should judge itself
 */
record SchemataRace(String work, String sources, String mutate, int factor, int percent) {
  static final SchemataRace GO =
      new SchemataRace(
          "Go: Masterminds' semver",
          binary(
              "golang-github-masterminds-semver-dev", "gocode/src/github.com/Masterminds/semver"),
          ".",
          20,
          95);
  static final SchemataRace RUST =
      new SchemataRace(
          "Rust: strsim", binary("librust-strsim-dev", "cargo/registry/strsim-*"), "src", 10, 95);
  static final SchemataRace C =
      new SchemataRace("C: cJSON", source("libcjson1", "cjson"), "cJSON.c", 5, 90);
  static final SchemataRace CPP =
      new SchemataRace(
          "C++: TinyXML-2", // Its test writes into a folder that Git ignores, and that a working
          // copy would lack.
          source("libtinyxml2-dev", "tinyxml2") + "sed -i /resources/d project/.gitignore",
          "tinyxml2.cpp",
          5,
          90);

  private static final int SAMPLE = 60;

  List<Row> measure(Bench bench) throws IOException, InterruptedException {
    bench.sh(sources);
    bench.commit("project");
    double all = seconds(bench, "all", "");
    double sample = seconds(bench, "sample", "--no-runner --max " + SAMPLE);
    long count = count(bench, "all", "\"kind\": \"mutant\"");
    long switched = count(bench, "all", "\"runner\": \"schemata\"");
    double rebuilt = sample / count(bench, "sample", "\"kind\": \"mutant\"");
    double ratio = rebuilt / (all / count);
    return List.of(
        new Row(
            work + ", per mutant",
            "%s; %d mutants".formatted(Row.time(all / count), count),
            "`--no-runner`, %s; a sample of %d".formatted(Row.time(rebuilt), SAMPLE),
            Row.format("%.1f× as fast", ratio),
            "≥ " + factor + "×",
            ratio >= factor),
        new Row(
            "The same, mutants in the one build",
            Long.toString(switched),
            "of " + count,
            Row.format("%.1f%%", 100.0 * switched / count),
            "≥ " + percent + "%",
            100 * switched >= percent * count));
  }

  /** Exit code 1 says that mutants survived. */
  private double seconds(Bench bench, String name, String options)
      throws IOException, InterruptedException {
    return bench
        .run(
            "cd project || exit\n"
                + "\"$EDITH\" mutate %s --run -j 1 %s".formatted(mutate, options)
                + " --json ../%s.json --cache ../%<s\n[ $? -le 1 ]".formatted(name),
            0)
        .seconds();
  }

  private static long count(Bench bench, String report, String field) throws IOException {
    return Files.readAllLines(bench.folder().resolve(report + ".json")).stream()
        .filter(line -> line.contains(field))
        .count();
  }

  private static String binary(String name, String folder) {
    return "apt-get -qq download %s && dpkg -x ./*.deb deb && cp -rL deb/usr/share/%s project"
        .formatted(name, folder);
  }

  /** The upstream archive lies beside the binary package, so apt needs no list of sources. */
  private static String source(String binary, String name) {
    return """
        uri=$(apt-get download --print-uris %s | cut -d "'" -f 2)
        version=$(echo "${uri##*/}" | cut -d _ -f 2)
        for kind in gz xz; do
          curl -fsL -o source.tar "${uri%%/*}/%s_${version%%-*}.orig.tar.$kind" && break
        done
        mkdir project && tar xf source.tar -C project --strip-components=1
        """
        .formatted(binary, name);
  }
}
