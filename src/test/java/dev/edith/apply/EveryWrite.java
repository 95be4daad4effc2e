package dev.edith.apply;

import dev.edith.change.Draft;
import dev.edith.change.Entry;
import dev.edith.change.Metadata;
import dev.edith.git.commit.WriteContext;
import dev.edith.patch.Patch;
import dev.edith.process.Cancellation;
import dev.edith.testing.Folder;
import dev.edith.text.Location;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A patch with every kind of write, applied with a hand on each step. */
final class EveryWrite {
  private static final Location AT = new Location("trial", 1, 1, "");

  private EveryWrite() {}

  static Folder repository(Path temporary) {
    Folder repo = Repos.simple(temporary);
    Repos.fixDates(repo);
    repo.write("old/moved", "moved\n").write("tool", "true\n").write("turns", "file\n");
    repo.write("gone/deep/f", "f\n").link("link", "a.txt").commit("More");
    repo.sh("chmod 750 gone; chmod 600 old/moved; rm -rf .git/hooks; git gc -q");
    return Repos.withOtherWork(repo);
  }

  static Applied apply(
      Path root,
      Map<String, String> environment,
      boolean commit,
      Cancellation cancellation,
      WriteContext.Checkpoint checkpoint) {
    Patch.Part edit = new Patch.Edit(AT, EveryWrite::edit);
    Patch.Part tag = new Patch.Tag(AT, "v1", "One", null, false);
    Patch patch = new Patch(AT, Metadata.NONE, commit ? List.of(edit, tag) : List.of(edit));
    return apply(List.of(patch), root, environment, commit, cancellation, checkpoint);
  }

  static Applied apply(
      List<Patch> patches,
      Path root,
      Map<String, String> environment,
      boolean commit,
      Cancellation cancellation,
      WriteContext.Checkpoint checkpoint) {
    var gate = new Request.Gate(PathGlobs.NONE, PathGlobs.NONE, false);
    var request =
        new Request(
            root, environment, null, false, commit, Metadata.NONE, false, false, gate, null, false);
    return new Applier(request, new Ledger(line -> {}, cancellation, checkpoint)).apply(patches);
  }

  /** Applies it in the current folder, and announces each step so that a test can aim a kill. */
  public static void main(String[] args) {
    WriteContext.Checkpoint announce = step -> System.out.println(step);
    apply(Path.of("").toAbsolutePath(), System.getenv(), true, new Cancellation(), announce);
  }

  private static void edit(Draft draft) {
    draft.write(draft.resolve("a.txt"), Utf8.encode("two\n"));
    draft.write(draft.resolve("new/deep/file"), Utf8.encode("new\n"));
    draft.move(draft.locate("old/moved"), draft.locate("sub/moved"));
    draft.delete(draft.locate("gone/deep/f"));
    draft.delete(draft.locate("turns"));
    draft.write(draft.resolve("turns/folder"), Utf8.encode("inside\n"));
    draft.put(draft.locate("tool"), new Entry.File(Utf8.encode("true\n"), 0755));
    draft.put(draft.locate("link"), new Entry.Link("tool"));
  }
}
