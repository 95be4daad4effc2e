package dev.edith.runner.junit;

import dev.edith.runner.junit.boot.Bootstrap;
import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.JvmLog.BuildStep;
import java.io.File;
import java.io.IOException;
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

  /** The jars and the like beside a folder of classes. */
  static Stream<File> archives(String folder) {
    return files(new File(folder).getParent(), false)
        .filter(it -> it.getName().matches(".*\\.[jw]ar"));
  }

  /** The steps during which a file was written in these folders or an archive, but no class. */
  static Set<String> packagers(List<BuildStep> steps, List<String> folders) {
    Set<String> writers = new HashSet<>();
    Set<String> weavers = new HashSet<>();
    for (String folder : folders) {
      for (File file : Stream.concat(files(folder, true), archives(folder)).toList()) {
        long time = file.lastModified();
        boolean isCode = file.getName().matches("(?!module-info).*\\.class");
        steps.stream()
            .filter(step -> step.since() < time && time <= step.until())
            .forEach(step -> (isCode ? weavers : writers).add(step.name()));
      }
    }
    writers.removeAll(weavers);
    return writers;
  }

  /** Copies the working copy's folders among these to the scratch folder, and returns them. */
  List<String> snapshot(Stream<String> paths) throws IOException {
    List<String> folders =
        paths.filter(path -> contains(path) && new File(path).isDirectory()).distinct().toList();
    for (String folder : folders) {
      FileUtils.copyDirectory(
          new File(folder),
          scratch.resolve(JavaProject.SNAPSHOT).resolve(root.relativize(Path.of(folder))).toFile(),
          file -> !file.getName().endsWith(".java") && !file.getName().equals(".git"),
          false);
    }
    return folders;
  }

  /**
   * Whether the probe saw every class in the folder being compiled. It did not where the build was
   * incremental, or has a compiler for another language.
   */
  boolean isAllNew(String folder, List<Compilation> compilations) {
    boolean isOutput = compilations.stream().anyMatch(each -> each.output().equals(folder));
    return files(folder, true)
        .filter(file -> file.getName().endsWith(".class"))
        .allMatch(file -> isOutput && isNew(file));
  }

  private boolean isNew(File file) {
    return file.lastModified() >= scratch.resolve(Bootstrap.JAR).toFile().lastModified();
  }

  private static Stream<File> files(String path, boolean recursive) {
    File folder = new File(path);
    return folder.isDirectory()
        ? FileUtils.listFiles(folder, null, recursive).stream()
        : Stream.of();
  }
}
