package dev.edith;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.edith.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.BaseRepositoryBuilder;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  /** Lowest first. Each package uses only those before it, so no two can form a cycle. */
  private static final List<String> LAYERS =
      """
      text regex change edit process
      git git.commit
      patch patch.match patch.unified patch.envelope patch.lp1 patch.xgit patch.searchreplace
      patch.reader patch.writer
      result mutate.syntax mutant scenario sandbox workspace apply
      runner runner.child runner.python runner.node
      runner.junit.boot runner.junit.model runner.junit.probe runner.junit.fork
      runner.junit.child runner.junit runner.schemata
      engine mutate.commands mutate
      run.plan run.proof run
      report record junit cli
      """
          .lines()
          .flatMap(line -> Stream.of(line.split(" ")))
          .map(name -> "dev.edith." + name)
          .toList();

  @Test
  void aPackageUsesOnlyThoseBeforeIt() {
    assertThat(CODE)
        .extracting(JavaClass::getPackageName)
        .filteredOn(name -> !LAYERS.contains(name))
        .as("packages without a layer")
        .isEmpty();
    assertThat(dependencies())
        .filteredOn(use -> layer(use.getOriginClass()) < layer(use.getTargetClass()))
        .extracting(
            use -> use.getOriginClass().getName() + " uses " + use.getTargetClass().getName())
        .isEmpty();
  }

  @Test
  void noTwoFilesShareAName() throws IOException {
    try (var files = Files.walk(Path.of("src"))) {
      assertThat(
              files
                  .map(file -> file.getFileName().toString())
                  .filter(name -> name.matches("[A-Z]\\w*\\.java")))
          .doesNotHaveDuplicates();
    }
  }

  private static List<Dependency> dependencies() {
    return CODE.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()).toList();
  }

  private static int layer(JavaClass type) {
    return LAYERS.indexOf(type.getPackageName());
  }

  @Test
  void nothingOpensARepositoryWithJGit() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .areAssignableTo(BaseRepositoryBuilder.class)
        .check(CODE);
  }

  /** It would start threads from one that Landlock has bound. */
  @Test
  void nothingWaitsForAProcessThroughAFuture() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.edith.runner.junit.child")
        .should()
        .callMethod(Process.class, "onExit")
        .orShould()
        .callMethod(ProcessHandle.class, "onExit")
        .check(CODE);
  }

  @Test
  void onlyMainTouchesTheProcess() {
    noClasses()
        .that()
        .doNotHaveFullyQualifiedName("dev.edith.cli.Main")
        .and()
        .resideOutsideOfPackage("dev.edith.runner.junit.fork")
        .should()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .accessField(System.class, "in")
        .check(CODE);
  }
}
