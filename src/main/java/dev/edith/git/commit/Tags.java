package dev.edith.git.commit;

import dev.edith.change.Metadata;
import dev.edith.git.GitProcess;
import dev.edith.git.ObjectGraph;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.git.config.GitConfig;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.Repository;
import org.jspecify.annotations.Nullable;

/** The tags of a plan. They are checked at once, and made when their commit is known. */
final class Tags {
  /** An empty target stands for the plan's last commit. Only an annotated tag has a tagger. */
  private record Wanted(
      String name, String message, String target, String old, @Nullable Ident tagger) {}

  private final Repo repo;
  private final ObjectGraph graph;
  private final GitProcess programs;
  private final Map<String, Wanted> wanted = new LinkedHashMap<>();
  private final List<RefMove> made = new ArrayList<>();

  Tags(Repo repo, ObjectGraph graph, GitProcess programs) {
    this.repo = repo;
    this.graph = graph;
    this.programs = programs;
  }

  boolean isEmpty() {
    return wanted.isEmpty();
  }

  void add(String name, @Nullable String message, String target, boolean force, Metadata metadata) {
    String ref = Constants.R_TAGS + name;
    if (!isValid(name)) {
      throw new Problem(Problem.Kind.REFUSED, "'" + name + "' cannot be the name of a tag")
          .hint("Use letters, digits, dots and hyphens, as in v1.2.0.");
    }
    String old = repo.store().ref(ref).orElse("");
    if (!force && (!old.isEmpty() || wanted.containsKey(ref))) {
      throw new Problem(Problem.Kind.REFUSED, "the tag " + name + " already exists")
          .hint("Choose another name, or add force=1 to move it.");
    }
    if (clashes(ref)) {
      throw new Problem(Problem.Kind.REFUSED, "the tag " + name + " clashes with another")
          .hint("A tag's name cannot also be a folder of tags, as with v1 and v1/beta.");
    }
    boolean annotated = message != null || repo.config().isOn("tag.gpgSign", false);
    Ident tagger = annotated ? Ident.committer(repo, metadata) : null;
    wanted.put(ref, new Wanted(name, message == null ? name : message, target, old, tagger));
  }

  /** Makes the tag objects on the first call. */
  List<RefMove> moves(String lastCommit) {
    if (made.isEmpty()) {
      for (Map.Entry<String, Wanted> each : wanted.entrySet()) {
        Wanted tag = each.getValue();
        String target = tag.target().isEmpty() ? lastCommit : tag.target();
        Ident tagger = tag.tagger();
        String id = tagger == null ? target : annotate(tag, target, tagger);
        made.add(new RefMove(each.getKey(), tag.old(), id, ""));
      }
    }
    return made;
  }

  private String annotate(Wanted tag, String commit, Ident tagger) {
    String text = "object " + commit + "\ntype commit\ntag " + tag.name() + "\ntagger " + tagger;
    text += "\n\n" + new CommitEncoding("UTF-8").repaired(Messages.tidy(tag.message()));
    GitConfig config = repo.config();
    if (config.isOn("tag.gpgSign", false) || config.isOn("tag.forceSignAnnotated", false)) {
      text += new Signer(repo, programs).sign(text, tagger.who());
    }
    return graph.add(Constants.OBJ_TAG, Utf8.encode(text));
  }

  private static boolean isValid(String name) {
    return Repository.isValidRefName(Constants.R_TAGS + name)
        && !name.startsWith("-")
        && !name.equals("HEAD")
        && !name.contains(".lock/")
        && Utf8.nextEscape(name, 0) < 0;
  }

  private boolean clashes(String ref) {
    return Stream.concat(
            wanted.keySet().stream(), repo.store().refs(Constants.R_TAGS).keySet().stream())
        .anyMatch(other -> other.startsWith(ref + "/") || ref.startsWith(other + "/"));
  }
}
