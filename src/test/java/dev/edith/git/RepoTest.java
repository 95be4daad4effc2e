package dev.edith.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.edith.change.Entry;
import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.git.config.ConfigSyntax;
import dev.edith.git.index.Index;
import dev.edith.testing.Folder;
import dev.edith.text.Problem;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepoTest {
  private static final String CONFIG =
      """
      \uFEFF# comment
      [User] Name = "  Two  " words ; comment\r
      \temail=a\\
        b\\t\\"#c
      [a "Sub \\"x\\".y"]
      bare
      empty =
      [Old.Style]
      k-1 = "a#b;c\\n"
      """;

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

  @Test
  void theConfigurationSyntaxIsGits() {
    String listed =
        ConfigSyntax.parse("f", CONFIG).stream()
            .map(each -> each.key() + (each.value() == null ? "" : "\n" + each.value()) + "\0")
            .collect(Collectors.joining());
    folder.write("f", CONFIG);
    assertThat(listed).isEqualTo(folder.run("git", "config", "-f", "f", "-lz").expect(0).out());
  }

  @Test
  void damagedConfigurationIsAProblemThatNamesTheFile() {
    var random = new Random(2);
    for (int round = 0; round < 2000; round++) {
      var text = new StringBuilder(CONFIG.substring(0, 1 + random.nextInt(CONFIG.length())));
      text.setCharAt(random.nextInt(text.length()), "\n\"\\[]=# ".charAt(random.nextInt(8)));
      try {
        assertThat(ConfigSyntax.parse("f", text.toString())).allMatch(s -> s.key().contains("."));
      } catch (Problem problem) {
        assertThat(problem).hasMessageMatching("line \\d+ of f is not valid");
      }
    }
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
