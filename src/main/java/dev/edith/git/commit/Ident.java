package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.Repo;
import dev.edith.git.config.GitConfig;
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
    Identity who = metadata.author() != null ? metadata.author() : configured(repo, "author");
    OffsetDateTime date = metadata.date();
    return new Ident(
        who != null ? who : committer(repo, metadata).who(),
        date != null
            ? spell(date.toEpochSecond(), date.getOffset().getTotalSeconds())
            : date(repo.environment(), "GIT_AUTHOR_DATE"));
  }

  /** The user, or else the author. Unlike git, it never makes an identity up from the host name. */
  static Ident committer(Repo repo, Metadata metadata) {
    Identity who = configured(repo, "committer");
    who = who != null ? who : metadata.author();
    who = who != null ? who : configured(repo, "author");
    if (who == null) {
      throw new Problem(Problem.Kind.BLOCKED, "there is no Git identity to commit as")
          .hint(
              "Set user.name and user.email with 'git config', or name an author in the patch or"
                  + " with --author 'Name <email>'.");
    }
    return new Ident(who, date(repo.environment(), "GIT_COMMITTER_DATE"));
  }

  @Override
  public String toString() {
    return inert(who.name()) + " <" + inert(who.email()) + "> " + when;
  }

  private static @Nullable Identity configured(Repo repo, String role) {
    Map<String, String> environment = repo.environment();
    GitConfig config = repo.config();
    String prefix = "GIT_" + role.toUpperCase(Locale.ROOT);
    String name = config.get(role + ".name", config.get("user.name", ""));
    String email =
        config.get(
            role + ".email", config.get("user.email", environment.getOrDefault("EMAIL", "")));
    name = inert(environment.getOrDefault(prefix + "_NAME", name));
    email = inert(environment.getOrDefault(prefix + "_EMAIL", email));
    return name.isEmpty() || email.isEmpty() ? null : new Identity(name, email);
  }

  /** Without the characters that delimit a header. */
  private static String inert(String text) {
    return text.replace("<", "").replace(">", "").replace("\n", "").replace("\0", "").strip();
  }

  private static String date(Map<String, String> environment, String variable) {
    String given = environment.getOrDefault(variable, "").strip().replace("  ", " ");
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
    throw new Problem(Problem.Kind.BLOCKED, variable + " is '" + given + "', which is no date")
        .hint("Write it as 2024-05-06T07:08:09+02:00.");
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
