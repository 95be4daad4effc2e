package dev.edith.runner.junit;

import dev.edith.runner.junit.model.Compilation;
import dev.edith.runner.junit.model.JavaProject;
import dev.edith.runner.junit.model.Suite;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** What the baseline has built in the working copy at {@code root}, which holds no link. */
record BuildOutputs(Path root, Path scratch) {
  boolean contains(String path) {
    return !path.isEmpty() && Path.of(path).startsWith(root);
  }

  /** The child makes no jars, so such a suite would not see a mutant. */
  boolean usesBuiltJar(Suite suite) {
    return suite
        .searchPath()
        .anyMatch(entry -> contains(entry) && new File(entry).isFile() && isNew(new File(entry)));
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
