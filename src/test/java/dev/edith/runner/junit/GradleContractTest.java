package dev.edith.runner.junit;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;

class GradleContractTest extends JUnitContract {
  @Override
  protected void writeBuild(Folder project) {
    Tools.need("gradle");
    project.write("settings.gradle", "rootProject.name = 'traps'");
    project.write(
        "build.gradle",
        """
        plugins { id 'java' }
        repositories { mavenCentral() }
        dependencies {
          testImplementation 'org.junit.jupiter:junit-jupiter:5.14.5'
          testRuntimeOnly 'org.junit.platform:junit-platform-launcher:1.14.5'
        }
        test { useJUnitPlatform() }
        """);
  }

  @Override
  protected String settings() {
    return "build: gradle -q --daemon testClasses\ncommand: gradle -q --daemon cleanTest test";
  }
}
