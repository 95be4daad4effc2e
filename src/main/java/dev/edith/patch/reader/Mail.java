package dev.edith.patch.reader;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.git.GitProcess;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.DiffParser;
import dev.edith.process.Cancellation;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One mail, which stands for one commit. */
record Mail(Mailinfo info, PatchOptions options) {
  private static final String GUARD = ".";
  private static final String RESEND = "Write it again with git format-patch.";

  /** All of a subject up to its {@code [PATCH n/m]}, which was put there for the mail. */
  private static final Pattern TAGGED =
      Pattern.compile(
          "(?i)(?:re: *|\\[[^]]*+] *){0,20}?\\[(?:[^]]*patch[^]]*|rfc[^]]*|[^]]*\\d/\\d+)] *");

  /** Other brackets are the commit's own if Git wrote the mail, and else a list's. */
  private static final Pattern UNTAGGED = Pattern.compile("(?i)(?:re: *|\\[[^]]*+] *){0,20}");

  /** Git starts each mail with the commit's id and this fixed date. */
  static boolean isFromGit(String line) {
    return line.startsWith("From ") && line.stripTrailing().endsWith(" Mon Sep 17 00:00:00 2001");
  }

  /** Whether Git wrote the mail, and in one part, so that it holds no others. */
  static boolean isUnwrapped(Source mail) {
    return isFromGit(mail.line(0)) && Mbox.boundary(mail).isEmpty();
  }

  boolean isCoverLetter() {
    return prefix(info.subject()).matches(".*\\D0+/\\d.*");
  }

  /** Whether this only introduces other mails, which were attached or pasted whole. */
  boolean isWrapper() {
    MailBody layout = MailBody.of(info.body(), false);
    if (layout.diffStart() < info.body().size()
        || layout.filesListed() > 0
        || isUnwrapped(info.mail())) {
      return false;
    }
    Patches.requireOnlyProse(info.body(), 0);
    return true;
  }

  Patch toPatch() {
    Source mail = info.mail();
    if (mail.lines().stream().noneMatch(line -> line.isBlank() || line.startsWith("---"))) {
      throw Problem.syntax(at(), "the mail is truncated: it ends among its headers", RESEND);
    }
    Identity author = author();
    OffsetDateTime date = date();
    if (author == null || (date == null && !info.date().isEmpty())) {
      String unread = author == null ? "From:" : "Date:";
      int inBody = find(unread, mail.lines().indexOf("") + 1);
      if (inBody > 0
          && !mail.line(inBody - 1).equals(GUARD)
          && inBody < mail.size() - info.body().size()) {
        return withoutHeaderAt(inBody).toPatch();
      }
      if (options.commits()) {
        int line = find(unread, 0);
        Location header = mail.at(line < mail.size() ? line : 0, 0);
        throw author == null
            ? Problem.syntax(header, "this is not an author", "Write it as From: Name <email>.")
            : Problem.syntax(
                header, "this is not a date", "Write it as Tue, 3 Mar 2026 14:05:00 +0100.");
      }
    }
    MailBody layout = MailBody.of(info.body(), fromGit());
    Metadata metadata = new Metadata(message(layout), author, date, null);
    return new Patch(at(), metadata, parts(info.body(), layout));
  }

  /**
   * git takes "From: the manual" or "Date: soon" at the top of a message for a header. Any other
   * line above it ends its search for those.
   */
  private Mail withoutHeaderAt(int line) {
    Source guarded = info.mail().edited(0, lines -> lines.splice(line, line, List.of(GUARD)));
    Mailinfo again = Mailinfo.of(guarded, options.destination());
    return new Mail(again.with(again.body().slice(1, again.body().size())), options);
  }

  private List<Patch.Part> parts(Source text, MailBody layout) {
    if (layout.diffStart() == text.size()) {
      boolean signed = layout.messageEnd() < text.size();
      if (!fromGit() || layout.filesListed() > 0 || (!signed && text.lines().contains("---"))) {
        throw Problem.syntax(
            at(), "this mail holds no unified diff, or is truncated before it", RESEND);
      }
      Patches.requireNoPatch(text, signed ? layout.messageEnd() : 0);
      return List.of();
    }
    DiffParser.Diff diff = new DiffParser(text, layout.diffStart(), false, options).read();
    int below = text.skipBlank(diff.end(), text.size());
    // format-patch may go on to compare the patch with its earlier version.
    boolean compares = text.lineOrEmpty(below).matches("(?s)(Interdiff|Range-diff).*");
    Patches.requireOnlyProse(text.slice(0, compares ? below : text.size()), diff.end());
    boolean turnsToGit =
        diff.gap() >= 0
            && text.line(diff.gap()).startsWith("diff --git ")
            && !text.line(layout.diffStart()).startsWith("diff --git ");
    if (diff.gap() >= 0 && layout.messageEnd() == layout.diffStart() && (fromGit() || turnsToGit)) {
      throw text.error(
          diff.gap(),
          "a second diff starts here, so the one above may only be quoted in the message",
          "Write the mail again with a diffstat, or indent the quoted diff.");
    }
    int files = diff.operations().files().size();
    // A mail that goes on below its diff is whole; someone has only taken files out of it.
    if (files < layout.filesListed() && below == text.size()) {
      String counts = "it lists " + layout.filesListed() + " files, but has " + files;
      throw text.error(below, "the mail is truncated: " + counts, RESEND);
    }
    if (info.flowed()) {
      String loss =
          "the mail was sent as format=flowed, so spaces at the ends of lines may be lost";
      diff.operations().warnings().add(new Warning(at(), loss));
    }
    return List.of(new Patch.Edit(text.at(layout.diffStart(), 0), diff.operations()));
  }

  private @Nullable String message(MailBody layout) {
    String subject = info.subject();
    String rest = String.join("\n", info.body().lines().subList(0, layout.messageEnd()));
    String whole = (subject.substring(prefix(subject).length()) + "\n\n" + rest).strip();
    if (whole.indexOf('\0') >= 0) {
      throw Problem.syntax(at(), "a commit message cannot hold a NUL", "Remove that character.");
    }
    return whole.isEmpty() ? null : whole;
  }

  private String prefix(String subject) {
    Matcher prefix = TAGGED.matcher(subject);
    boolean found = prefix.lookingAt() || (!fromGit() && prefix.usePattern(UNTAGGED).lookingAt());
    return found ? prefix.group() : "";
  }

  private @Nullable Identity author() {
    try {
      return Identity.parse(info.author());
    } catch (Problem none) {
      return null;
    }
  }

  /** Asks git about any other form than the one that it writes into mails. */
  private @Nullable OffsetDateTime date() {
    String date = info.date();
    try {
      return date.isEmpty()
          ? null
          : OffsetDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME);
    } catch (DateTimeException other) {
      var dated = Map.of("GIT_AUTHOR_NAME", "n", "GIT_AUTHOR_EMAIL", "e", "GIT_AUTHOR_DATE", date);
      var git =
          new GitProcess(Path.of("/"), options.destination().environment(), new Cancellation());
      String[] words = git.with(dated).run("", "var", "GIT_AUTHOR_IDENT").text().split(" ", -1);
      return words.length != 4 || !words[3].matches("[+-](0\\d|1[0-7])[0-5]\\d")
          ? null
          : Instant.ofEpochSecond(Long.parseLong(words[2])).atOffset(ZoneOffset.of(words[3]));
    }
  }

  /** The first line from an index on that starts with a header's name, or else the mail's size. */
  private int find(String name, int from) {
    return info.mail().find(from, line -> line.regionMatches(true, 0, name, 0, name.length()));
  }

  private Location at() {
    return info.mail().at(0, 0);
  }

  private boolean fromGit() {
    return isFromGit(info.mail().line(0));
  }
}
