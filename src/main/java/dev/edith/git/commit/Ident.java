package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.config.GitConfig;
import dev.edith.process.Cancellation;
import dev.edith.text.Problem;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;

/**
 * Who did something and when, as a Git header says it.
 *
 * @param when seconds since 1970 and an offset, such as {@code 1700000000 +0100}
 */
record Ident(Identity who, String when) {
  private static final List<String> DATE_FORMS =
      List.of(
          "u-M-d['T'][ ]H:m[:s[.SSS]][ ][XXX][XX][X]",
          "[EEE, ]d MMM u H:m[:s][ XX][ 'GMT']",
          "EEE MMM d H:m:s u[ XX]");

  static Ident author(Repo repo, Metadata metadata) {
    Identity who =
        metadata.author() != null ? fromPatch(repo, metadata) : configured(repo, "author");
    OffsetDateTime date = metadata.date();
    return new Ident(
        who != null ? who : committer(repo, metadata).who(),
        date != null
            ? spell(date.toEpochSecond(), date.getOffset().getTotalSeconds())
            : date(repo, "GIT_AUTHOR_DATE"));
  }

  /** The user, or else the author. Unlike git, it never makes an identity up from the host name. */
  static Ident committer(Repo repo, Metadata metadata) {
    Identity who = configured(repo, "committer");
    who = who != null ? who : fromPatch(repo, metadata);
    who = who != null ? who : configured(repo, "author");
    if (who == null) {
      throw new Problem(Problem.Kind.BLOCKED, "there is no Git identity to commit as")
          .hint(
              "Set user.name and user.email with 'git config', or name an author in the patch or"
                  + " with --author 'Name <email>'.");
    }
    return new Ident(who, date(repo, "GIT_COMMITTER_DATE"));
  }

  @Override
  public String toString() {
    return who.name() + " <" + who.email() + "> " + when;
  }

  private static @Nullable Identity fromPatch(Repo repo, Metadata metadata) {
    Identity who = metadata.author();
    if (who == null) {
      return null;
    }
    Identity stored =
        trimmed(repo, CommitEncoding.of(repo.config()).toStored(who.name()), who.email());
    if (stored == null) {
      throw new Problem(
              Problem.Kind.REFUSED,
              "the author " + who + " has only characters that Git drops from a name or an address")
          .hint("Name another with --author 'Name <email>'.");
    }
    return stored;
  }

  private static @Nullable Identity configured(Repo repo, String role) {
    Map<String, String> environment = repo.environment();
    GitConfig config = repo.config();
    String prefix = "GIT_" + role.toUpperCase(Locale.ROOT);
    String name = config.get(role + ".name", "");
    name = name.isEmpty() ? config.get("user.name", "") : name;
    String guessed =
        config.isOn("user.useConfigOnly", false) ? "" : environment.getOrDefault("EMAIL", "");
    String email = config.get(role + ".email", "");
    email = email.isEmpty() ? config.get("user.email", guessed) : email;
    return trimmed(
        repo,
        environment.getOrDefault(prefix + "_NAME", name),
        environment.getOrDefault(prefix + "_EMAIL", email));
  }

  /** The identity as git stores it; null if that leaves no name or no address. */
  private static @Nullable Identity trimmed(Repo repo, String fullName, String fullEmail) {
    String name = withoutPunctuation(fullName);
    String email = withoutPunctuation(fullEmail);
    if (name.isEmpty() || email.isEmpty()) {
      return null;
    }
    // Older releases of git also drop a full stop at either end, as in "Jr.".
    boolean dotted =
        name.startsWith(".") || name.endsWith(".") || email.startsWith(".") || email.endsWith(".");
    if (!dotted || !repo.programs(new Cancellation()).hasGit()) {
      return new Identity(name, email);
    }
    String ident = askGit(repo, "the name " + name, name, email, "@0 +0000");
    return new Identity(
        ident.substring(0, ident.indexOf(" <")),
        ident.substring(ident.indexOf('<') + 1, ident.indexOf('>')));
  }

  /** git drops punctuation at both ends, and the characters that delimit a header anywhere. */
  private static String withoutPunctuation(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isPunctuation(text.charAt(start))) {
      start++;
    }
    while (start < end && isPunctuation(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end)
        .replace("<", "")
        .replace(">", "")
        .replace("\n", "")
        .replace("\0", "");
  }

  private static boolean isPunctuation(char c) {
    return c <= ' ' || ",:;<>\"\\'".indexOf(c) >= 0;
  }

  private static String askGit(Repo repo, String needs, String name, String email, String date) {
    Map<String, String> variables =
        Map.of("GIT_AUTHOR_NAME", name, "GIT_AUTHOR_EMAIL", email, "GIT_AUTHOR_DATE", date);
    return repo.programs(new Cancellation())
        .git(needs, GitProcess.NO_INPUT, variables, List.of("var", "GIT_AUTHOR_IDENT"))
        .orThrow(Problem.Kind.BLOCKED, "git does not accept " + needs)
        .text();
  }

  private static String date(Repo repo, String variable) {
    String given = repo.environment().getOrDefault(variable, "").strip().replace("  ", " ");
    if (given.isEmpty()) {
      return local(System.currentTimeMillis() / 1000);
    }
    if (given.matches("(@\\d{1,12}|\\d{1,12}(?= )|\\d{9,12})( [+-]\\d{4})?")) {
      String raw = given.replace("@", "");
      return raw.contains(" ") ? raw : local(Long.parseLong(raw));
    }
    for (String form : DATE_FORMS) {
      try {
        String text = given.replaceFirst(" (UTC|GMT)$", " +0000");
        TemporalAccessor parsed = DateTimeFormatter.ofPattern(form, Locale.ENGLISH).parse(text);
        boolean zoned = parsed.isSupported(ChronoField.OFFSET_SECONDS);
        ZoneId zone = zoned ? ZoneOffset.from(parsed) : ZoneId.systemDefault();
        OffsetDateTime date = LocalDateTime.from(parsed).atZone(zone).toOffsetDateTime();
        return spell(date.toEpochSecond(), date.getOffset().getTotalSeconds());
      } catch (DateTimeException e) {
        // It may have the next form.
      }
    }
    try {
      String ident = askGit(repo, variable + " = " + given, "name", "email", given);
      return ident.substring(ident.indexOf('>') + 2);
    } catch (Problem problem) {
      throw problem.hint("Write the date as 2024-05-06T07:08:09+02:00.");
    }
  }

  private static String local(long second) {
    return spell(second, TimeZone.getDefault().getOffset(second * 1000) / 1000);
  }

  private static String spell(long second, int offsetSeconds) {
    int minutes = Math.abs(offsetSeconds) / 60;
    String digits = Integer.toString(10000 + minutes / 60 * 100 + minutes % 60).substring(1);
    return Math.max(0, second) + (offsetSeconds < 0 ? " -" : " +") + digits;
  }
}
