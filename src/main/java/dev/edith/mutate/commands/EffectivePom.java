package dev.edith.mutate.commands;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.io.FilenameUtils;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** One module's POM as Maven has worked it out, with its parents, profiles and properties. */
record EffectivePom(Element xml, ProjectFolder project) {
  static List<EffectivePom> parse(String text, ProjectFolder project) throws IOException {
    try {
      Element top =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(new InputSource(new StringReader(text)))
              .getDocumentElement();
      return (top.getTagName().equals("project") ? Stream.of(top) : at(top, "project"))
          .map(each -> new EffectivePom(each, project))
          .toList();
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException(e);
    }
  }

  String id() {
    return id(xml);
  }

  /** No element names it. But this one starts there, and is obsolete, so that no POM moves it. */
  Path folder() {
    return path(text(xml, "build/scriptSourceDirectory") + "/../../..");
  }

  Path output() {
    return path(text(xml, "build/directory"));
  }

  Set<Path> sources() {
    Set<Path> sources = new HashSet<>();
    for (Path root : roots("sourceDirectory", "main", "add-source|compile")) {
      List<Path> tests = testRoots().stream().filter(it -> it.startsWith(root)).toList();
      code(root).filter(file -> tests.stream().noneMatch(file::startsWith)).forEach(sources::add);
    }
    return sources;
  }

  /** Its test classes, such as a/b/CartTest. */
  List<String> tests() {
    return testRoots().stream()
        .flatMap(root -> code(root).map(file -> root.relativize(file).toString()))
        .map(FilenameUtils::removeExtension)
        .toList();
  }

  /** What it needs to be built, its plug-ins and annotation processors among that. */
  Set<String> dependencies(boolean withTestScope) {
    return Stream.of(
            at(xml, "dependencies/dependency")
                .filter(each -> withTestScope || !text(each, "scope").equals("test")),
            at(xml, "build/plugins/plugin"),
            at(xml, "build/plugins/plugin/configuration/annotationProcessorPaths/path"))
        .flatMap(elements -> elements.map(EffectivePom::id))
        .collect(Collectors.toSet());
  }

  /** Whether it uses an artifact of that module for which no folder of classes can stand. */
  boolean usesArchiveOf(String id) {
    return hasPlugin(id.replaceFirst(".*:", ""))
        || at(xml, "dependencies/dependency")
            .filter(each -> id(each).equals(id))
            .map(each -> text(each, "classifier") + ":" + text(each, "type"))
            .anyMatch(kind -> !kind.matches("(|tests):(|jar|test-jar|pom)"));
  }

  boolean hasPlugin(String pattern) {
    return plugins(pattern).findAny().isPresent();
  }

  boolean runs(String plugin, String goalPattern) {
    return plugins(plugin)
        .flatMap(each -> texts(each, "executions/execution/goals/goal"))
        .anyMatch(goal -> goal.matches(goalPattern));
  }

  /** Whether a parameter of the plug-in is given, and is not false. */
  boolean sets(String plugin, String parameter) {
    return plugins(plugin)
        .flatMap(each -> Stream.concat(Stream.of(each), at(each, "executions/execution")))
        .flatMap(each -> texts(each, "configuration/" + parameter))
        .anyMatch(value -> !value.equals("false"));
  }

  private List<Path> testRoots() {
    return roots("testSourceDirectory", "test", "add-test-source|test-?[cC]ompile");
  }

  /** The declared folder, those of Kotlin and the like beside it, and those that plug-ins add. */
  private List<Path> roots(String element, String set, String goals) {
    List<String> names = new ArrayList<>(List.of(text(xml, "build/" + element)));
    Stream.of("kotlin", "scala", "groovy").forEach(name -> names.add("src/" + set + "/" + name));
    at(xml, "build/plugins/plugin/executions/execution")
        .filter(each -> texts(each, "goals/goal").anyMatch(goal -> goal.matches(goals)))
        .flatMap(each -> texts(each, "configuration/(sources|sourceDirs|compileSourceRoots)/.*"))
        .forEach(names::add);
    return names.stream().map(name -> folder().resolve(name).normalize()).distinct().toList();
  }

  private Stream<Path> code(Path root) {
    return project
        .filesBelow(root)
        .filter(file -> BuildTool.MAVEN.suits(file) || file.toString().endsWith(".groovy"));
  }

  private Stream<Element> plugins(String pattern) {
    return at(xml, "build/plugins/plugin").filter(it -> text(it, "artifactId").matches(pattern));
  }

  private Path path(String text) {
    return project.root().resolve(text).normalize();
  }

  private static String id(Element artifact) {
    return text(artifact, "groupId") + ":" + text(artifact, "artifactId");
  }

  private static String text(Element from, String path) {
    return texts(from, path).findFirst().orElse("");
  }

  private static Stream<String> texts(Element from, String path) {
    return at(from, path).map(each -> each.getTextContent().strip());
  }

  /** The elements at a path of patterns. XPath would index the whole document for each call. */
  private static Stream<Element> at(Element from, String path) {
    String[] steps = path.split("/", 2);
    NodeList children = from.getChildNodes();
    return IntStream.range(0, children.getLength())
        .mapToObj(children::item)
        .filter(child -> child instanceof Element && child.getNodeName().matches(steps[0]))
        .map(Element.class::cast)
        .flatMap(child -> steps.length == 1 ? Stream.of(child) : at(child, steps[1]));
  }
}
