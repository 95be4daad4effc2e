package dev.edith.runner.junit;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;

class MavenContractTest extends JUnitContract {
  /** {@code dependency} is its group, artifact and version. */
  static String pom(String artifact, String more, String... dependency) {
    return """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>org.example</groupId><artifactId>%s</artifactId><version>1</version>%s
          <properties><maven.compiler.release>17</maven.compiler.release></properties>
          <dependencies>
            <dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>
          </dependencies>
          <build><plugins>
            <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
            <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
            <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
          </plugins></build>
        </project>
        """
        .formatted(artifact, more, dependency[0], dependency[1], dependency[2]);
  }

  @Override
  protected void writeBuild(Folder project) {
    Tools.need("mvn");
    project.write("pom.xml", pom("traps", "", "org.junit.jupiter", "junit-jupiter", "5.14.5"));
  }

  @Override
  protected String settings() {
    return "build: mvn -B -q test-compile\ncommand: mvn -B -q test";
  }
}
