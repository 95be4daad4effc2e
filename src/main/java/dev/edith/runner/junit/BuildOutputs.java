package dev.edith.runner.junit;

import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.ProbeEvent.BuildStep;
import dev.edith.runner.junit.model.Suite;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** What the baseline has built in the working copy at {@code root}, which holds no link. */
record BuildOutputs(Path root, Path scratch) {
  boolean contains(String path) {
    return !path.isEmpty() && Path.of(path).startsWith(root);
  }

  boolean isBuiltJar(String entry) {
    File file = new File(entry);
    return contains(entry) && file.isFile() && isNew(file);
  }

  /** The jars and the like beside these folders of classes. */
  static Stream<File> archives(List<String> folders) {
    return folders.stream()
        .map(folder -> new File(folder).getParentFile())
        .filter(File::isDirectory)
        .flatMap(
            parent -> FileUtils.listFiles(parent, new String[] {"jar", "war"}, false).stream());
  }

  /** The steps during which a file was written in these folders or an archive, but no class. */
  static Set<String> packagers(List<BuildStep> steps, List<String> folders) {
    Set<String> writers = new HashSet<>();
    Set<String> weavers = new HashSet<>();
    Stream<File> within =
        folders.stream()
            .map(File::new)
            .filter(File::isDirectory)
            .flatMap(folder -> FileUtils.listFiles(folder, null, true).stream());
    for (File file : Stream.concat(within, archives(folders)).toList()) {
      long time = file.lastModified();
      boolean isCode = file.getName().matches("(?!module-info).*\\.class");
      steps.stream()
          .filter(step -> step.since() < time && time <= step.until())
          .forEach(step -> (isCode ? weavers : writers).add(step.name()));
    }
    writers.removeAll(weavers);
    return writers;
  }

  /** Copies the folders of classes to the scratch folder, and returns them. */
  List<String> snapshot(List<Suite> suites, List<Compilation> compilations) throws IOException {
    List<String> folders =
        Stream.concat(
                compilations.stream().map(Compilation::output),
                suites.stream().flatMap(Suite::searchPath))
            .filter(entry -> contains(entry) && new File(entry).isDirectory())
            .distinct()
            .toList();
    for (int i = 0; i < folders.size(); i++) {
      FileUtils.copyDirectory(
          new File(folders.get(i)),
          JavaProject.snapshot(scratch, i).toFile(),
          file -> !file.getName().endsWith(".java") && !file.getName().equals(".git"),
          false);
    }
    return folders;
  }

  /**
   * Whether the probe saw every class being compiled. It did not where the build was incremental,
   * or has a compiler for another language.
   */
  boolean areAllNew(List<String> folders, List<Compilation> compilations) throws IOException {
    for (String folder : folders) {
      boolean isOutput = compilations.stream().anyMatch(each -> each.output().equals(folder));
      try (Stream<Path> files = Files.walk(Path.of(folder))) {
        if (files.anyMatch(
            file -> file.toString().endsWith(".class") && !(isOutput && isNew(file.toFile())))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isNew(File file) {
    return file.lastModified() >= JavaProject.bootJar(scratch).toFile().lastModified();
  }
}
