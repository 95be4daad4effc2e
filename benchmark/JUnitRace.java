import java.io.IOException;
import java.util.List;

/** The JUnit runner on Commons CLI, whose sources and tests Maven Central has. */
final class JUnitRace {
  private static final String POM =
      """
      <project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>org.example</groupId>
        <artifactId>cli</artifactId>
        <version>1</version>
        <properties>
          <maven.compiler.release>8</maven.compiler.release>
          <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
        </properties>
        <dependencies>%s</dependencies>
        <build>
          <plugins>
            %s
            <plugin>
              <groupId>org.pitest</groupId>
              <artifactId>pitest-maven</artifactId>
              <version>1.30.2</version>
              <dependencies>%s</dependencies>
              <configuration>
                <targetClasses>org.apache.commons.cli.*</targetClasses>
                <targetTests>org.apache.commons.cli.*</targetTests>
                <outputFormats>CSV</outputFormats>
              </configuration>
            </plugin>
          </plugins>
        </build>
      </project>
      """
          .formatted(
              elements(
                  "dependency",
                  "org.junit.jupiter:junit-jupiter:5.14.5",
                  "commons-io:commons-io:2.16.1",
                  "org.mockito:mockito-core:4.11.0"),
              elements(
                  "plugin",
                  "org.apache.maven.plugins:maven-resources-plugin:3.3.1",
                  "org.apache.maven.plugins:maven-compiler-plugin:3.14.1",
                  "org.apache.maven.plugins:maven-surefire-plugin:3.5.4"),
              elements("dependency", "org.pitest:pitest-junit5-plugin:1.2.3"));

  private static final String PIT = "mvn -B -q test-compile pitest:mutationCoverage";

  private JUnitRace() {}

  static List<Row> commonsCli(Bench bench) throws IOException, InterruptedException {
    bench.write("cli/pom.xml", POM);
    bench.write("cli/.gitignore", "target/\n");
    unpack(bench, "sources", "cli/src/main/java");
    unpack(bench, "test-sources", "cli/src/test/java");
    String resources = "cli/src/test/resources/org/apache/commons/cli";
    bench.sh(
        "mkdir -p %s && mv cli/src/test/java/org/*/*/*/*.file %s".formatted(resources, resources));
    bench.commit("cli");
    // Downloads are not timed.
    bench.sh("cd cli && mvn -B -q test && " + PIT + " -Dpit.dryRun=true && rm -r target");
    MutantRace.Peer pit =
        new MutantRace.Peer("PIT 1.30.2", PIT + " -o", "wc -l < target/pit-reports/mutations.csv");
    return new MutantRace("Commons CLI", "cli", "--runner junit src/main/java")
        .against(bench, pit, 1);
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
