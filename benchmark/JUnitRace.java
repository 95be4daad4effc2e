import java.io.IOException;
import java.util.List;

/** The JUnit runner on Commons CLI, whose sources and tests Maven Central has. */
final class JUnitRace {
  private static final String PIT = "mvn -B -q test-compile pitest:mutationCoverage";

  private JUnitRace() {}

  static List<Row> commonsCli(Bench bench) throws IOException, InterruptedException {
    install(bench);
    return new MutantRace("Commons CLI", "cli", "--runner junit src/main/java")
        .against(bench, preparePit(bench, "cli"));
  }

  static void install(Bench bench) throws IOException, InterruptedException {
    String pom =
        pom(
            "cli",
            "",
            "org.junit.jupiter:junit-jupiter:5.14.5",
            "commons-io:commons-io:2.16.1",
            "org.mockito:mockito-core:4.11.0");
    bench.write(
        "cli/pom.xml", pom.replace("</plugins>", pit("org.apache.commons.cli") + "</plugins>"));
    bench.write("cli/.gitignore", "target/\n");
    unpack(bench, "sources", "cli/src/main/java");
    unpack(bench, "test-sources", "cli/src/test/java");
    String resources = "cli/src/test/resources/org/apache/commons/cli";
    bench.sh(
        "mkdir -p %s && mv cli/src/test/java/org/*/*/*/*.file %s".formatted(resources, resources));
    bench.commit("cli");
  }

  /** Downloads what the project needs, which is not timed. */
  static MutantRace.Peer preparePit(Bench bench, String project)
      throws IOException, InterruptedException {

    bench.sh(
        "cd " + project + " && mvn -B -q test && " + PIT + " -Dpit.dryRun=true && rm -r target");
    return new MutantRace.Peer(
        "PIT 1.30.2", PIT + " -o", "wc -l < target/pit-reports/mutations.csv");
  }

  static String pom(String artifact, String more, String... dependencies) {
    return """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>org.example</groupId>
          <artifactId>%s</artifactId>
          <version>1</version>%s
          <properties>
            <maven.compiler.release>8</maven.compiler.release>
            <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
          </properties>
          <dependencies>%s</dependencies>
          <build><plugins>%s</plugins></build>
        </project>
        """
        .formatted(
            artifact,
            more,
            elements("dependency", dependencies),
            elements(
                "plugin",
                "org.apache.maven.plugins:maven-resources-plugin:3.3.1",
                "org.apache.maven.plugins:maven-compiler-plugin:3.14.1",
                "org.apache.maven.plugins:maven-surefire-plugin:3.5.4"));
  }

  /** PIT's plug-in, for that package and those below it. */
  static String pit(String code) {
    return """
        <plugin>
          <groupId>org.pitest</groupId>
          <artifactId>pitest-maven</artifactId>
          <version>1.30.2</version>
          <dependencies>%s</dependencies>
          <configuration>
            <targetClasses>%s.*</targetClasses>
            <targetTests>%<s.*</targetTests>
            <outputFormats>CSV</outputFormats>
          </configuration>
        </plugin>
        """
        .formatted(elements("dependency", "org.pitest:pitest-junit5-plugin:1.2.3"), code);
  }

  private static void unpack(Bench bench, String classifier, String folder)
      throws IOException, InterruptedException {
    bench.sh(
        "mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy -DoutputDirectory=."
            + (" -Dartifact=commons-cli:commons-cli:1.9.0:jar:" + classifier));
    bench.sh(
        "jar=$PWD/commons-cli-1.9.0-%s.jar && mkdir -p %s && cd %s && jar xf \"$jar\" org"
            .formatted(classifier, folder, folder));
  }

  private static String elements(String tag, String... coordinates) {
    return Bench.repeat(
        coordinates.length,
        i ->
            coordinates[i].replaceFirst(
                "(.*):(.*):(.*)",
                "<%s><groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version></%s>"
                    .formatted(tag, tag)));
  }
}
