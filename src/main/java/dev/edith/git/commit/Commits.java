package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.GitProcess;
import dev.edith.git.Ident;
import dev.edith.git.NewCommit;
import dev.edith.git.Repo;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.nio.charset.Charset;
import java.time.OffsetDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.jgit.lib.Constants;

/**
 * Makes commits with the identities that git gives. Their text is held as {@link Utf8} decodes the
 * bytes of the commit, which are in {@code i18n.commitEncoding}.
 */
final class Commits {
  /** Java cannot put bytes of another encoding into an environment, so they come as input. */
  private static final String SIGN =
      "for n in AUTHOR COMMITTER; do for v in NAME EMAIL DATE; do"
          + " read -r GIT_${n}_$v; export GIT_${n}_$v; done; done; exec \"$0\" commit-tree -S \"$@\"";

  private static final Pattern PLAIN = Pattern.compile("\\pL[^<>]*\\pL <\\w[^<>]*\\w>");

  private final Repo repo;
  private final GitProcess git;
  private final Map<String, Subprocess.Exit> asked = new HashMap<>();

  Commits(Repo repo, Cancellation cancellation) {
    this.repo = repo;
    git = repo.programs(cancellation);
  }

  Ident author(Metadata metadata) {
    Identity named = metadata.author();
    OffsetDateTime date = metadata.date();
    if (date == null) {
      return named == null && ask("AUTHOR", Map.of()).code() == 0
          ? parse(ask("AUTHOR", Map.of()))
          : as("AUTHOR", named != null ? named : committer(metadata).who());
    }

    // git drops punctuation at the ends. A series need not ask it about each name that has none.
    Identity who =
        named != null && PLAIN.matcher(named.toString()).matches()
            ? stored(named)
            : author(new Metadata(null, named, null, null)).who();
    return new Ident(who, date);
  }

  /** The user, or else the author. */
  Ident committer(Metadata metadata) {
    Subprocess.Exit user = ask("COMMITTER", Map.of());
    if (user.code() == 0) {
      return parse(user);
    }
    if (metadata.author() == null && ask("AUTHOR", Map.of()).code() != 0) {
      List<String> said = user.errorLines();
      throw new Problem(Problem.Kind.BLOCKED, "there is no Git identity to commit as")
          .details(said.subList(Math.max(0, said.size() - 1), said.size()))
          .hint(
              "Set user.name and user.email with 'git config', or name an author in the patch or"
                  + " with --author 'Name <email>'.");
    }
    return as(
        "COMMITTER", metadata.author() != null ? metadata.author() : author(Metadata.NONE).who());
  }

  /** Adds to the graph what {@code git commit-tree} would write unsigned. Returns its id. */
  String unsigned(NewCommit commit) {
    String text = commit.text(isUtf8() ? "" : encoding());
    byte[] object = Utf8.encode(isUtf8() ? readable(text) : text);
    return commit.tree().graph().add(Constants.OBJ_COMMIT, object);
  }

  /** Has git sign and store the commit, whose tree must be stored. Returns its id. */
  String signed(NewCommit commit) {
    StringBuilder input = new StringBuilder();
    for (Ident each : new Ident[] {commit.author(), commit.committer()}) {
      input.append(each.who().name() + "\n" + each.who().email() + "\n@" + each.when() + "\n");
    }
    String parent = commit.parent().isEmpty() ? "" : " -p " + commit.parent();
    return git.shell(
            "signing", SIGN, input + commit.message(), (commit.tree().id() + parent).split(" ", -1))
        .orThrow(Problem.Kind.BLOCKED, "signing failed")
        .text();
  }

  /** Converts a patch's text, as {@code git am} does. Bytes that are not UTF-8 need no more. */
  String stored(String text) {
    if (isUtf8() || Utf8.nextEscape(text, 0) >= 0 || text.chars().allMatch(c -> c < 0x80)) {
      return text;
    }
    if (!isSupported() || !Charset.forName(encoding()).newEncoder().canEncode(text)) {
      throw new Problem(
              Problem.Kind.REFUSED, "the message or the author cannot be written in " + encoding())
          .hint("Reword it, or unset i18n.commitEncoding.");
    }
    return Utf8.decode(text.getBytes(Charset.forName(encoding())));
  }

  /** In a commit that is to be UTF-8, git reads any other byte as Latin-1. */
  String readable(String stored) {
    if (!isUtf8() && isSupported()) {
      return new String(Utf8.encode(stored), Charset.forName(encoding()));
    }
    StringBuilder out = new StringBuilder(stored);
    for (int at = 0; (at = Utf8.nextEscape(stored, at)) >= 0; at++) {
      out.setCharAt(at, (char) (stored.charAt(at) & 0xFF));
    }
    return out.toString();
  }

  private Identity stored(Identity who) {
    return new Identity(stored(who.name()), who.email());
  }

  /** Someone as git spells them, with the date that it would give the role. */
  private Ident as(String role, Identity who) {
    Map<String, String> variables =
        Map.of("GIT_" + role + "_NAME", who.name(), "GIT_" + role + "_EMAIL", who.email());
    String failure = "git does not accept " + who + ", or GIT_" + role + "_DATE";
    Ident ident = parse(ask(role, variables).orThrow(Problem.Kind.REFUSED, failure));
    return new Ident(stored(ident.who()), ident.when());
  }

  private Subprocess.Exit ask(String role, Map<String, String> variables) {
    return asked.computeIfAbsent(
        role + variables, key -> git.with(variables).run("", "var", "GIT_" + role + "_IDENT"));
  }

  private static Ident parse(Subprocess.Exit answer) {
    String[] parts = answer.text().split(" <|> ", -1);
    return new Ident(new Identity(parts[0], parts[1]), parts[2]);
  }

  private String encoding() {
    return repo.config().get("i18n.commitencoding", "UTF-8");
  }

  private boolean isUtf8() {
    return encoding().replace("-", "").equalsIgnoreCase("UTF8");
  }

  private boolean isSupported() {
    return encoding().matches("\\w[\\w.:-]*") && Charset.isSupported(encoding());
  }
}
