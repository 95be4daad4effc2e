import java.io.IOException;
import java.util.List;

/**
 * The schemata runner beside {@code --no-runner}, on a project of each language from Debian. The
 * runner judges all mutants, with every cost. Rebuilding takes an even sample, as it is slow.
 *
 * @param sources shell text that leaves the project in the folder "project"
 * @param mutate the arguments of {@code edith mutate}
 */
record SchemataRace(String work, String sources, String mutate) {
  static final SchemataRace GO =
      new SchemataRace(
          "Go: Masterminds' semver",
          binary(
              "golang-github-masterminds-semver-dev", "gocode/src/github.com/Masterminds/semver"),
          ".");
  static final SchemataRace RUST =
      new SchemataRace(
          "Rust: strsim", binary("librust-strsim-dev", "cargo/registry/strsim-*"), "src");
  static final SchemataRace C =
      new SchemataRace("C: cJSON", source("libcjson1", "cjson"), "cJSON.c");
  static final SchemataRace CPP =
      new SchemataRace(
          "C++: TinyXML-2",
          // Its test writes into a folder that Git ignores, and that a working copy would lack.
          source("libtinyxml2-dev", "tinyxml2") + "sed -i /resources/d project/.gitignore",
          "tinyxml2.cpp");

  private static final int SAMPLE = 60;

  List<Row> measure(Bench bench) throws IOException, InterruptedException {
    bench.sh(sources);
    bench.commit("project");
    MutantRace race = new MutantRace(work, "project", mutate);
    return race.against(bench, race.withoutRunner(SAMPLE));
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
