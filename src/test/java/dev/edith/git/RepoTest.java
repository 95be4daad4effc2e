package dev.edith.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.testing.Folder;
import dev.edith.text.Problem;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RepoTest {
  private Folder folder;

  @BeforeEach
  void start(@TempDir Path temporary) {
    folder = Folder.in(temporary).init();
  }

  @Test
  void readingWritesNothingAndIgnoresGitDir() {
    folder.executable("d/run", "true\n").link("d/link", "run").commit("Start");
    String head = folder.git("rev-parse", "HEAD");
    folder.git("update-index", "--add", "--cacheinfo", "160000," + head + ",module");
    folder.git("commit", "-qm", "Module");
    folder.environment.put("GIT_DIR", "/nowhere");
    var before = folder.folder("..").snapshot();

    try (Repo repo = Repo.find(folder.path.resolve("d"), folder.environment).orElseThrow()) {
      assertThat(repo.root()).isEqualTo(folder.path);
      assertThat(repo.resolve("main~")).isEqualTo(head);
      Tree tree = repo.tree(repo.head().orElseThrow());
      assertThat(tree.list(TreePath.of("d"))).map(TreePath::name).containsExactly("link", "run");
      assertThat(tree.read(TreePath.of("d/link"))).isEqualTo(new Entry.Link("run"));
      assertThat(tree.read(TreePath.of("d/run")).gitMode()).isEqualTo(0100755);
      assertThat(tree.type(TreePath.of("module"))).isEqualTo(Tree.Type.OPAQUE);
      assertThat(tree.type(TreePath.of("d/run/x"))).isEqualTo(Tree.Type.ABSENT);
      for (String bad :
          new String[] {"", "nowhere", "HEAD~9", "HEAD^{", "@{", "HEAD:d", "a b", "~"}) {
        assertThatThrownBy(() -> repo.resolve(bad)).as(bad).isInstanceOf(Problem.class);
      }
    }
    assertThat(folder.folder("..").snapshot()).isEqualTo(before);
  }
}
