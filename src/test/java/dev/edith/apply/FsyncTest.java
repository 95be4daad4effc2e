package dev.edith.apply;

import static dev.edith.apply.Repos.PATCH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.git.transaction.WriteContext;
import dev.edith.patch.reader.Patches;
import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import dev.edith.text.Source;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JVM's flight recorder shows which files are flushed to the disk, and when. */
class FsyncTest {
  @TempDir Path temporary;

  @Test
  void whatCoreFsyncNamesIsSyncedBeforeTheJournalGoes() throws Exception {
    assertThat(synced("-pack")).isEmpty();
    assertThat(synced("objects")).containsOnly("objects", "objects/xx", "objects/xx/object");
    assertThat(synced("reference, index"))
        .containsOnly(
            "edith/scratch/ref",
            "refs/heads",
            "logs/HEAD",
            "logs/refs/heads/main",
            "edith/scratch/index",
            "");
  }

  /** The paths in the Git directory, apart from the journal's folder. */
  private List<String> synced(String components) throws Exception {
    Folder repo = Repos.simple(Files.createDirectory(temporary.resolve(components)));
    repo.git("config", "core.fsync", components);
    Path dump = repo.path.resolveSibling("recording.jfr");
    try (var recording = new Recording()) {
      recording.enable("jdk.FileForce").withoutThreshold();
      recording.start();
      WriteContext.Checkpoint stop =
          step -> {
            if (step.equals("remove the journal")) {
              recording.stop();
            }
          };
      var patches = Patches.parse(Source.of("patch", PATCH), false);
      assertThat(
              EveryWrite.apply(patches, repo.path, repo.environment, true, new Cancellation(), stop)
                  .problem())
          .isNull();
      recording.dump(dump);
    }
    Path git = repo.path.resolve(".git");
    return RecordingFile.readAllEvents(dump).stream()
        .map(event -> Path.of(String.valueOf(event.getString("path"))))
        .filter(path -> path.startsWith(git) && !path.endsWith("edith"))
        .map(
            path ->
                git.relativize(path)
                    .toString()
                    .replaceFirst("\\w{38}$", "object")
                    .replaceFirst("^objects/..", "objects/xx"))
        .toList();
  }
}
