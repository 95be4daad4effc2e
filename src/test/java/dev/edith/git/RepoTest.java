package dev.edith.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.index.Index;
import dev.edith.testing.Folder;
import dev.edith.text.Problem;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  @ParameterizedTest
  @ValueSource(strings = {"2", "3", "4"})
  void anIndexIsWrittenBackToTheByte(String version) throws Exception {
    folder.write("d/" + "long".repeat(50), "x").write("d/e/é", "y").write("z", "z").commit("Start");
    folder.git("update-index", version.equals("2") ? "--assume-unchanged" : "--skip-worktree", "z");
    folder.git("update-index", "--index-version", version);
    try (Repo repo = Repo.find(folder.path, folder.environment).orElseThrow()) {
      Index.of(repo).writeTo(folder.path.resolve("copy"));
      assertThat(folder.path.resolve("copy")).hasSameBinaryContentAs(repo.layout().index());
      folder.write(".git/index", folder.read("copy").substring(0, 90));
      assertThatThrownBy(() -> Index.of(repo)).hasMessageContaining("damaged");
    }
  }
}
