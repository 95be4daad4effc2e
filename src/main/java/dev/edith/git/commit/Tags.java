package dev.edith.git.commit;

import dev.edith.git.GitConfig;
import dev.edith.git.GitProcess;
import dev.edith.git.Ident;
import dev.edith.git.RefMove;
import dev.edith.git.RepoSnapshot;
import dev.edith.git.TemporaryFolder;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.jspecify.annotations.Nullable;

/** The tags of a plan. They are checked at once, and made when their commit is known. */
final class Tags {
  /** An empty target stands for the plan's last commit. Only an annotated tag has a tagger. */
  record Wanted(String name, String message, String target, @Nullable Ident tagger) {}

  private final RepoSnapshot base;
  private final Map<String, Wanted> wanted = new LinkedHashMap<>();

  Tags(RepoSnapshot base) {
    this.base = base;
  }

  boolean isEmpty() {
    return wanted.isEmpty();
  }

  void add(Wanted tag, boolean force) {
    String name = tag.name();
    boolean spellable = name.indexOf('\0') < 0 && Utf8.nextEscape(name, 0) < 0;
    if (!spellable
        || name.startsWith("-")
        || name.equals("HEAD")
        || base.git.run("", "check-ref-format", Constants.R_TAGS + name).code() != 0) {
      throw new Problem(Problem.Kind.REFUSED, "'" + name + "' cannot be the name of a tag")
          .hint("Use letters, digits, dots and hyphens, as in v1.2.0.");
    }
    String listed = base.git.ask("for-each-ref", "--format=%(refname:strip=2)", Constants.R_TAGS);
    for (String other : Stream.concat(wanted.keySet().stream(), listed.lines()).toList()) {
      if (other.equals(name) && !force) {
        throw new Problem(Problem.Kind.REFUSED, "the tag " + name + " already exists")
            .hint("Choose another name, or add force=1 to move it.");
      }
      if (other.startsWith(name + "/") || name.startsWith(other + "/")) {
        throw new Problem(Problem.Kind.REFUSED, "the tag " + name + " clashes with another")
            .hint("A tag's name cannot also be a folder of tags, as with v1 and v1/beta.");
      }
    }
    wanted.put(name, tag);
  }

  List<RefMove> moves(String lastCommit) {
    List<RefMove> moves = new ArrayList<>();
    for (Wanted tag : wanted.values()) {
      String ref = Constants.R_TAGS + tag.name();
      String target = tag.target().isEmpty() ? lastCommit : tag.target();
      String id = tag.tagger() == null ? target : annotate(tag, target, tag.tagger());
      moves.add(new RefMove(ref, base.repo.ref(ref).orElse(""), id, ""));
    }
    return moves;
  }

  /** {@code git tag} makes the object only with its ref, so it does that in a spare repository. */
  private String annotate(Wanted tag, String commit, Ident tagger) {
    base.graph.store(base.git);
    GitConfig config = base.repo.config();
    try (TemporaryFolder spare = TemporaryFolder.create(base.repo.environment())) {
      GitProcess git =
          base.git.init(spare.path(), base.repo.isSha256()).with(tagger.variables("COMMITTER"));
      spare.write("objects/info/alternates", Utf8.encode(base.repo.layout().objects() + "\n"));
      for (String key : config.keys("", "")) {
        git = key.matches("(gpg|tag|user)\\..*") ? git.setting(key, config.get(key, "")) : git;
      }
      git.run(tag.message(), "tag", "--cleanup=whitespace", "-F", "-", tag.name(), commit)
          .orThrow(Problem.Kind.BLOCKED, "git cannot make the tag " + tag.name());
      byte[] object =
          git.pipe(GitProcess.NO_INPUT, "cat-file", "tag", Constants.R_TAGS + tag.name());
      return base.graph.add(Constants.OBJ_TAG, object);
    }
  }
}
