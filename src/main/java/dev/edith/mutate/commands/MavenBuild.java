package dev.edith.mutate.commands;

import dev.edith.process.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The modules of a Maven reactor. Each is built from the top, where Maven finds its siblings. */
record MavenBuild(ProjectFolder project, Path top, List<EffectivePom> reactor) {
  /**
   * Part of a plug-in's name, and the property that turns it off where that is not NAME.skip. These
   * check format, style, policy or coverage, or make what no test needs.
   */
  private static final String NOT_TESTS =
      "apache-rat=rat.skip license license=license.skipCheckLicense checkstyle fmt formatter impsort"
          + " spotless=spotless.check.skip spotless=spotless.apply.skip pmd"
          + " spring-javaformat spring-javaformat=spring-javaformat.validate.skip"
          + " spring-javaformat=spring-javaformat.apply.skip"
          + " pmd=cpd.skip spotbugs enforcer jacoco ktlint detekt forbiddenapis modernizer japicmp"
          + " revapi gpg invoker animal-sniffer=animal.sniffer.skip javadoc=maven.javadoc.skip"
          + " dependency=mdep.analyze.skip dependency-check cyclonedx";

  /** What a POM spells out, no option can override. These edits go to the working copy's POMs. */
  private static final List<Map.Entry<String, String>> EDITS =
      List.of(
          Map.entry("<(testFailureIgnore|failOnWarning)>[^<]*<", "<\\1>false<"),
          Map.entry(">-Werror<", ">-g<"),
          Map.entry("-Xplugin:ErrorProne", "& -XepAllErrorsAsWarnings"));

  private static final String PRINT_POMS =
      " -B org.apache.maven.plugins:maven-help-plugin:3.5.1:effective-pom"
          + " -Doutput=\"$TMPDIR/pom\" >&2 && cat \"$TMPDIR/pom\"";
  private static final String SUREFIRE = "maven-surefire-plugin";
  private static final String FAILSAFE = "maven-failsafe-plugin";

  static List<BuildModule> modules(ProjectFolder project, Path top) throws IOException {
    String xml = project.ask(top, maven(top) + PRINT_POMS);
    MavenBuild build = new MavenBuild(project, top, EffectivePom.parse(xml, project));
    return build.reactor.stream().map(build::module).toList();
  }

  static BuildCommands plain(Path top) {
    return new BuildCommands(top, maven(top) + " test-compile", maven(top) + " test");
  }

  private static String maven(Path top) {
    return (Files.isExecutable(top.resolve("mvnw")) ? "./mvnw" : "mvn") + " -q";
  }

  private BuildModule module(EffectivePom pom) {
    return new BuildModule(
        pom.folder(),
        pom.sources(),
        used(pom, false).map(EffectivePom::folder).collect(Collectors.toSet()),
        used(pom, true).map(EffectivePom::folder).collect(Collectors.toSet()),
        !pom.tests().isEmpty() || pom.sets(SUREFIRE, "dependenciesToScan"),
        commands(pom));
  }

  private Stream<EffectivePom> used(EffectivePom pom, boolean withTestScope) {
    Set<String> ids = pom.dependencies(withTestScope);
    return reactor.stream().filter(other -> ids.contains(other.id()));
  }

  private BuildCommands commands(EffectivePom pom) {
    Set<EffectivePom> built = new LinkedHashSet<>();
    addWithUpstream(pom, built);
    List<EffectivePom> upstream = built.stream().skip(1).toList();
    StringBuilder options = new StringBuilder();
    if (reactor.size() > 1) {
      String folder = top.relativize(pom.folder()).toString();
      options.append(" -pl ").append(Shell.path(folder.isEmpty() ? "." : folder)).append(" -am");
    }
    for (String check : NOT_TESTS.split(" ", -1)) {
      String name = check.replaceFirst("=.*", "");
      String plugin = "(maven-)?" + name + "(-maven)?(-plugin)?";
      // The parents are built too.
      if (reactor.stream().anyMatch(each -> each.hasPlugin(plugin))) {
        options.append(
            " -D" + (check.equals(name) ? name + ".skip" : check.replace(name + "=", "")));
      }
    }
    boolean integrates = pom.runs(FAILSAFE, "integration-test") && hasIntegrationTests(pom);
    boolean packages = needsJars(pom, upstream);
    String build = maven(top) + (packages ? " package -DskipTests" : " test-compile") + options;
    String goal = integrates ? " verify" : packages ? " package" : " test";
    if (integrates && !pom.runs(FAILSAFE, "verify")) {
      goal += " failsafe:verify";
    }
    String test = maven(top) + goal + options + " -Dmaven.test.failure.ignore=false";
    Map<String, String> files = Map.of();
    String excludes = excludes(pom, upstream);
    if (!excludes.isEmpty()) {
      String name = pom.id().replace(':', '-') + ".excludes";
      files = Map.of(project.relative(top.resolve(BuildCommands.OWN_FILES + name)), excludes);
      String file = ".excludesFile=\"$PWD/" + BuildCommands.OWN_FILES + name + "\"";
      test += " -DfailIfNoTests=false -Dsurefire" + file + (integrates ? " -Dfailsafe" + file : "");
    }
    boolean ignoresFailures = pom.sets(SUREFIRE + "|" + FAILSAFE, "testFailureIgnore");
    if (ignoresFailures && pomsWith("<testFailureIgnore>").isEmpty()) {
      // It comes from a parent outside the project, so only the reports tell.
      test +=
          " && ! grep -sE '<testsuite .*(failures|errors)=\"[1-9]' "
              + Shell.path(top.relativize(pom.output()).toString())
              + "/*-reports/TEST-*.xml";
    }
    return new BuildCommands(top, build, test).needing(files, edits());
  }

  private void addWithUpstream(EffectivePom pom, Set<EffectivePom> found) {
    if (found.add(pom)) {
      used(pom, true).forEach(other -> addWithUpstream(other, found));
    }
  }

  private static boolean hasIntegrationTests(EffectivePom pom) {
    return pom.sets(FAILSAFE, "includes")
        || pom.tests().stream().anyMatch(name -> name.matches("(.*/)?IT[^/]*|.*IT(Case)?"));
  }

  /** Before the phase "package", a sibling is only a folder of its own classes. */
  private boolean needsJars(EffectivePom pom, List<EffectivePom> upstream) {
    boolean modular =
        project.filesBelow(pom.folder()).anyMatch(file -> file.endsWith("module-info.java"));
    for (EffectivePom used : upstream) {
      if (used.sets("maven-shade-plugin", "relocations")
          || (modular && (used.hasPlugin("moditect.*") || !isModule(used)))
          || pom.runs("maven-dependency-plugin", "(copy|unpack).*")
          || pom.usesArchiveOf(used.id())
          || upstream.stream().anyMatch(user -> user.usesArchiveOf(used.id()))) {
        return true;
      }
    }
    return false;
  }

  /** Otherwise only its jar gives it a name on the module path. */
  private static boolean isModule(EffectivePom pom) {
    return pom.sources().stream().anyMatch(file -> file.endsWith("module-info.java"));
  }

  /** Maven cannot build a module's siblings without testing them, so their tests go by name. */
  private static String excludes(EffectivePom pom, List<EffectivePom> upstream) {
    if (upstream.stream().anyMatch(it -> it.sets(SUREFIRE, "failIfNoTests"))
        || pom.sets(SUREFIRE, "dependenciesToScan")) {
      return "";
    }
    Set<String> own = Set.copyOf(pom.tests());
    Set<String> lines = new TreeSet<>();
    upstream.stream()
        .flatMap(used -> used.tests().stream())
        .filter(test -> !own.contains(test))
        .forEach(test -> lines.add("%regex[" + test.replaceAll("[.$]", "[$0]") + "[.$].*]\n"));
    if (!lines.isEmpty() && !pom.sets(SUREFIRE, "excludes")) {
      // Any exclusion replaces this, Surefire's own.
      lines.add("**/*$*\n");
    }
    return String.join("", lines);
  }

  private List<String> edits() {
    List<String> commands = new ArrayList<>();
    for (Map.Entry<String, String> edit : EDITS) {
      String files = pomsWith(edit.getKey());
      if (!files.isEmpty()) {
        String script = Shell.quote("s#" + edit.getKey() + "#" + edit.getValue() + "#g");
        commands.add("sed -E -i.orig " + script + " " + files);
      }
    }
    return commands;
  }

  private String pomsWith(String pattern) {
    return reactor.stream()
        .map(pom -> pom.folder().resolve("pom.xml"))
        .filter(file -> Pattern.compile(pattern).matcher(ProjectFolder.read(file)).find())
        .map(file -> Shell.path(project.relative(file)))
        .collect(Collectors.joining(" "));
  }
}
