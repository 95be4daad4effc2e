package dev.edith.mutate;

import dev.edith.workspace.RunFolder;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A copy of the project in which to ask build tools. It is made when the first one is asked. */
final class ScratchCopy implements AutoCloseable {
  private final SourceProject project;
  private final List<Path> ignored;
  private final MutantScenario.Request request;
  private @Nullable RunFolder folder;
  private @Nullable WorkingCopy copy;

  ScratchCopy(SourceProject project, List<Path> ignored, MutantScenario.Request request) {
    this.project = project;
    this.ignored = ignored;
    this.request = request;
  }

  List<Path> ignored() {
    return ignored;
  }

  WorkingCopy get() {
    if (copy == null) {
      folder = RunFolder.open(null, request.environment(), false);
      copy = new WorkingCopy(folder, request.environment(), request.cancellation(), 1);
      if (project.repo() == null) {
        copy.layers().copy(project.root(), ".", null);
      } else {
        copy.checkout(project.repo(), null, List.of());
        for (Path path : ignored) {
          copy.layers().copy(project.root(), path.toString(), null);
        }
      }
    }
    return copy;
  }

  @Override
  public void close() {
    if (copy != null) {
      copy.close();
    }
    if (folder != null) {
      folder.close();
    }
  }
}
