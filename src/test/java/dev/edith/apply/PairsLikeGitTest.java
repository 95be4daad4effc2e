package dev.edith.apply;

import static dev.edith.apply.Repos.apply;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.testing.Folder;
import dev.edith.testing.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two repositories are set up alike, edith commits in one and git in the other, and they must end
 * alike. Every two choices of different dimensions meet in some case.
 */
class PairsLikeGitTest {
  private static final List<List<String>> DIMENSIONS =
      List.of(
          List.of("loose", "packed", "reftable"),
          List.of("sha1", "sha256"),
          List.of("branch", "linked", "detached", "unborn"),
          List.of("no hooks", "hook files", "configured hooks"),
          List.of("unsigned", "signed"),
          List.of("umask", "group", "0640"),
          List.of("whitespace", "strip", "verbatim", "latin1"),
          List.of("local user", "onbranch", "worktree"),
          List.of("reflogs", "all reflogs", "no reflogs"));

  private static final String SET_UP =
      """
      has() { case ",$CASE," in *",$1,"*) ;; *) false ;; esac; }
      set -- -q -b main --template=
      has reftable && set -- "$@" --ref-format=reftable
      has sha256 && set -- "$@" --object-format=sha256
      has group && set -- "$@" --shared=group
      has 0640 && set -- "$@" --shared=0640
      git init "$@"
      printf '[user]\\nname = Other, Jr.\\nemail = o@example.org\\n' >~/id
      printf '[user]\\nname = User\\nemail = u@example.org\\n[maintenance]\\nauto = no\\n' >>.git/config
      has 'all reflogs' && git config core.logAllRefUpdates always
      has 'no reflogs' && git config core.logAllRefUpdates false
      echo one >a.txt; git add a.txt; git commit -qm Start
      has packed && git gc -q
      has onbranch && git config 'includeIf.onbranch:topic/.path' '~/id'
      has worktree && git config "includeIf.worktree:$PWD*.path" '~/id'
      has strip && git config commit.cleanup strip
      has verbatim && git config commit.cleanup verbatim
      has latin1 && git config i18n.commitEncoding ISO-8859-1
      has signed && git config commit.gpgSign true && git config gpg.format ssh &&
        git config user.signingKey "$KEY"
      has branch && git checkout -qb topic/one
      has detached && git checkout -q --detach
      has unborn && git switch -q --orphan topic/new
      has linked && git worktree add -qb topic/linked ../work-linked
      cat >~/hook <<'END'
      #!/bin/sh
      case $1 in
        pre-commit) echo "$(git diff --cached --name-only) $GIT_AUTHOR_NAME $GIT_EXEC_PATH" ;;
        commit-msg) printf '# a comment\\nChecked: yes  \\n' >>"$2"; cat "$2" ;;
        reference-transaction) grep -v AUTO_MERGE | sed "s/^/$2 /" ;;
        post-commit) git rev-parse HEAD; echo "${PATH%%:*}" ;;
      esac >>~/seen
      END
      chmod +x ~/hook; mkdir .git/hooks; : >~/seen
      for event in pre-commit commit-msg reference-transaction post-commit; do
        has 'hook files' && printf '#!/bin/sh\\nexec ~/hook %s "$@"\\n' $event >.git/hooks/$event &&
          chmod +x .git/hooks/$event
        has 'configured hooks' && git config hook.on-$event.event $event &&
          git config hook.on-$event.command "~/hook $event"
      done
      true
      """;

  private static final String OBSERVE =
      """
      git cat-file commit HEAD; git show-ref --head; git symbolic-ref -q HEAD || true
      for ref in HEAD $(git for-each-ref --format='%(refname)'); do
        echo "reflog of $ref"; git log -g --date=raw --format='%H %gd %gn %ge %gs' $ref
      done
      git ls-files --stage -v; git diff-files --name-status; git status --porcelain; cat ~/seen
      git fsck --strict --no-dangling 2>&1
      """;

  private static final String NEW_FILE = "--- /dev/null\n+++ b/d/new\n@@ -0,0 +1 @@\n+new\n";
  private static final String MESSAGE = "Add  a file \n\n\n# Heading\nText\n\nSee: this\n";

  @TempDir Path temporary;

  /** A greedy covering array: each case is the best of some seeded random ones. */
  static Stream<List<String>> cases() {
    var random = new Random(15);
    var covered = new HashSet<String>();
    var cases = new ArrayList<List<String>>();
    int choices = DIMENSIONS.stream().mapToInt(List::size).sum();
    int all = DIMENSIONS.stream().mapToInt(d -> d.size() * (choices - d.size())).sum();
    while (covered.size() < all) {
      List<String> best =
          Stream.generate(
                  () -> DIMENSIONS.stream().map(d -> d.get(random.nextInt(d.size()))).toList())
              .limit(300)
              .max(
                  Comparator.comparingLong(c -> pairs(c).filter(p -> !covered.contains(p)).count()))
              .orElseThrow();
      pairs(best).forEach(covered::add);
      cases.add(best);
    }
    return cases.stream();
  }

  private static Stream<String> pairs(List<String> choices) {
    return choices.stream()
        .flatMap(a -> choices.stream().filter(b -> !b.equals(a)).map(b -> a + "+" + b));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void refsReflogsIndexAndModesAreGits(List<String> choices) {
    Tools.need("ssh-keygen");
    // Ed25519 signatures are deterministic.
    Folder keys = Folder.in(temporary).sh("ssh-keygen -q -t ed25519 -N '' -f key");
    Folder ours = setUp("ours", choices, keys);
    Folder gits = setUp("gits", choices, keys);

    apply(ours, NEW_FILE, "-m", MESSAGE, "--signoff").expect(0);
    gits.write("../patch", NEW_FILE).git("apply", "--index", "../patch");
    gits.environment.put("GIT_REFLOG_ACTION", "edith apply");
    gits.git("commit", "-sqm", MESSAGE);

    assertThat(ours.run("sh", "-ec", OBSERVE).expect(0).out())
        .isEqualTo(gits.run("sh", "-ec", OBSERVE).expect(0).out());
    assertThat(modes(ours)).isEqualTo(modes(gits));
  }

  private Folder setUp(String name, List<String> choices, Folder keys) {
    Folder repo = Folder.in(made(name));
    Repos.fixDates(repo);
    // With an older git, the other pairs of the case are still worth comparing.
    String all = String.join(",", choices);
    repo.environment.put("CASE", Repos.hasReftable(repo) ? all : all.replace("reftable", "loose"));
    repo.environment.put("KEY", keys.path.resolve("key").toString());
    repo.sh(SET_UP);
    return choices.contains("linked") ? repo.folder("../work-linked") : repo;
  }

  private Path made(String name) {
    return Folder.unchecked(() -> Files.createDirectory(temporary.resolve(name)));
  }

  /** The mode of each object, ref, reflog and index, and of their folders. */
  private static Map<String, String> modes(Folder repo) {
    Path git = repo.path.resolveSibling("work/.git");
    var modes = new TreeMap<String, String>();
    try (var files = Folder.unchecked(() -> Files.walk(git))) {
      for (Path file : files.toList()) {
        String name = git.relativize(file).toString();
        if (name.matches("(worktrees/[^/]+/)?(objects/..(/.*)?|refs.*|logs.*|index|HEAD)")) {
          modes.put(
              name,
              Integer.toOctalString(
                  (Integer) Folder.unchecked(() -> Files.getAttribute(file, "unix:mode"))));
        }
      }
    }
    return modes;
  }
}
