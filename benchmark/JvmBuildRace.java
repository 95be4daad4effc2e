import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The JUnit runner under other builds than plain Maven, on ten copies of a fixture's package. */
final class JvmBuildRace {
  private static final String JUNIT = "--runner junit ";

  private JvmBuildRace() {}

  static List<Row> spring(Bench bench) throws IOException, InterruptedException {
    copy(bench, "spring-lombok", "service", "shop");
    // One application finds all the copies, so that the tests share its context.
    bench.sh(
        """
        cd service/src/main/java
        for copy in shop/copy*; do
          rm "$copy/Shop.java"
          sed -i "s/@Service/@Service(\\"$(basename "$copy")\\")/" "$copy/Stock.java"
          sed -i "s/\\"tea\\"/\\"$(basename "$copy")\\"/" "../../test/java/$copy/StockTest.java"
        done
        """);
    return againstPit(bench, "Spring Boot with Lombok and H2", "service", "shop");
  }

  static List<Row> kotlin(Bench bench) throws IOException, InterruptedException {
    copy(bench, "kotlin-maven", "library", "ranges");
    return againstPit(bench, "A Kotlin library", "library", "ranges");
  }

  static List<Row> gradle(Bench bench) throws IOException, InterruptedException {
    for (String project : List.of("gradle", "maven")) {
      copy(bench, "gradle-subprojects", project, "core", "app");
    }
    String junit = "org.junit.jupiter:junit-jupiter:5.14.5";
    String modules = "<modules><module>core</module><module>app</module></modules>";
    bench.write(
        "maven/pom.xml", JUnitRace.pom("all", "<packaging>pom</packaging>" + modules, junit));
    bench.write("maven/core/pom.xml", JUnitRace.pom("core", "", junit));
    bench.write("maven/app/pom.xml", JUnitRace.pom("app", "", junit, "org.example:core:1"));
    bench.sh("rm maven/*.gradle");
    bench.commit("gradle");
    bench.commit("maven");
    // Downloads are not timed.
    bench.sh("cd gradle && gradle -q --no-daemon test && git clean -qfdx");
    bench.sh("cd maven && mvn -B -q test && git clean -qfdx");
    MutantRace.Peer here = MutantRace.Peer.edith("The same under Maven", ". -j 1");
    MutantRace.Peer maven =
        new MutantRace.Peer(here.name(), "cd ../maven && " + here.command(), here.count());
    return new MutantRace("Gradle subprojects", "gradle", JUNIT + ".").against(bench, maven);
  }

  private static List<Row> againstPit(Bench bench, String work, String project, String code)
      throws IOException, InterruptedException {
    String pom = Files.readString(bench.folder().resolve(project + "/pom.xml"));
    bench.write(
        project + "/pom.xml", pom.replace("</plugins>", JUnitRace.pit(code) + "</plugins>"));
    bench.commit(project);
    return new MutantRace(work, project, JUNIT + "src/main")
        .against(bench, JUnitRace.preparePit(bench, project));
  }

  /** Each source of these packages gets nine copies, in packages below its own. */
  private static void copy(Bench bench, String fixture, String project, String... packages)
      throws IOException, InterruptedException {
    Path from = bench.edith().getParent().resolveSibling("fixtures").resolve(fixture);
    bench.sh(
        """
        cp -r '%s' %s && cd %2$s && rm mutants.scenario || exit
        for file in $(find . -name '*.java' -o -name '*.kt'); do
          for copy in $(seq -f copy%%g 9); do
            mkdir -p "${file%%/*}/$copy"
            sed -E "s/^(package|import) (%3$s)/&.$copy/" "$file" > "${file%%/*}/$copy/${file##*/}"
          done
        done
        """
            .formatted(from, project, String.join("|", packages)));
    bench.write(project + "/.gitignore", "target/\nbuild/\n.gradle/\n");
  }
}
