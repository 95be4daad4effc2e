package dev.edith.mutate.commands;

import dev.edith.process.Shell;
import dev.edith.runner.child.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The subprojects of a Gradle build, which init scripts question and keep to their tests. */
record GradleBuild(ProjectFolder project, Path top) {
  private static final String MARK = "edith-module ";

  private static final String MODEL =
      """
      allprojects { p -> p.tasks.register('edithModel') { doLast {
        def needs = { task -> task.taskDependencies.getDependencies(task) }
        def checks = p.tasks.findByName('check')?.with(needs) ?: []
        def tests = (checks + checks.findAll { it.actions.empty }.collectMany(needs))
            .findAll { it instanceof Test && it.project == p && it.enabled }
        def sets = p.extensions.findByName('sourceSets') ?: []
        def (testSets, mainSets) = sets.split { it.name =~ /(?i)test|jmh|bench/ }
        def files = { some -> some.collectMany { (it.allSource - it.resources).files } }
        def uses = { all -> all.collectMany { it.dependencies.withType(ProjectDependency) }
            .collect { p.project(it.hasProperty('path') ? it.path : it.dependencyProject.path) }
            .collect { it.projectDir.path } }
        println '%s' + groovy.json.JsonOutput.toJson(
            folder: p.projectDir.path,
            declares: !files(mainSets).empty,
            sources: files(mainSets)*.path,
            hasTests: !tests.empty && (!sets || !files(testSets).empty),
            tests: tests*.path.unique().sort(),
            builds: tests.collectMany(needs).findAll { !(it instanceof Test) && it.project == p }
                *.path.unique().sort(),
            dependencies: uses(p.configurations.findAll { !(it.name =~ /^test(?!Fixtures)/) }),
            testDependencies: uses(p.configurations))
      } } }
      """
          .formatted(MARK);

  private static final String SCRIPT_FILE = BuildCommands.OWN_FILES + "only-tests.gradle";

  private static final String ONLY_TESTS =
      """
      // Only a failing test may fail the build, and each one does.
      def checks = ~/(?i)jacoco|kover.*(verify|report)|plugins.quality|spotbugs|spotless|detekt/
      def more = ~/(?i)ktlint|kotlinter|javaformat|animalsniffer|forbiddenapis/
      gradle.projectsEvaluated { build -> build.rootProject.allprojects { tasks.configureEach { task ->
        if (task instanceof Test) {
          task.ignoreFailures = false
          task.testLogging.quiet { events 'failed'; exceptionFormat = 'full' }
          task.outputs.upToDateWhen { false }
          task.extensions.findByName('jacoco')?.enabled = false
        } else if (task instanceof JavaCompile) {
          task.options.compilerArgs = task.options.compilerArgs - '-Werror'
          task.options.extensions.findByName('errorprone')?.enabled?.set(false)
        } else if (task.class.name =~ /KotlinCompile/ && task.hasProperty('compilerOptions')) {
          task.compilerOptions.allWarningsAsErrors.set(false)
        } else if (task.class.name =~ checks || task.class.name =~ more) {
          task.enabled = false
        }
      } } }
      """;

  List<BuildModule> modules() throws IOException {
    String write = "printf %s " + Shell.quote(MODEL) + " >\"$TMPDIR/model.gradle\" && ";
    String options =
        " --no-daemon -I \"$TMPDIR/model.gradle\" -Dorg.gradle.configuration-cache=false";
    String answer = project.ask(top, write + gradle() + options + " edithModel");
    List<BuildModule> modules = new ArrayList<>();
    for (String line : answer.lines().filter(each -> each.startsWith(MARK)).sorted().toList()) {
      Message model = Message.parse(line.substring(MARK.length()));
      List<String> builds = model.list("builds", String.class);
      List<String> tests = model.list("tests", String.class);
      modules.add(
          new BuildModule(
              Path.of(model.text("folder")),
              model.flag("declares") ? ProjectFolder.paths(model, "sources") : null,
              ProjectFolder.paths(model, "dependencies"),
              ProjectFolder.paths(model, "testDependencies"),
              model.flag("hasTests"),
              commands(builds, tests.isEmpty() ? List.of("test") : tests)));
    }
    return modules;
  }

  BuildCommands commands(List<String> builds, List<String> tests) {
    // The build and the command share a daemon, which ends with all that a run leaves.
    String gradle = gradle() + " --daemon --no-build-cache -I " + SCRIPT_FILE + " ";
    String build = builds.isEmpty() ? "" : gradle + String.join(" ", builds);
    return new BuildCommands(top, build, gradle + String.join(" ", tests))
        .needing(Map.of(project.relative(top.resolve(SCRIPT_FILE)), ONLY_TESTS), List.of());
  }

  private String gradle() {
    return (Files.isExecutable(top.resolve("gradlew")) ? "./gradlew" : "gradle") + " -q";
  }
}
