package dev.edith.patch.mail;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.patch.Operations;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.UnifiedFormat;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.time.OffsetDateTime;
import java.util.List;

/** One mail, which stands for one commit. */
final class Mail {
  private static final String RESEND = "Write it again with git format-patch.";

  private final Source source;
  private final Location at;
  private final boolean fromGit;
  private final MailHeaders headers;
  private final PatchOptions options;
  private final ProseChecks checks;

  Mail(Source mail, PatchOptions options, ProseChecks checks) {
    this.checks = checks;
    this.source = mail.line(0).startsWith("From mboxrd@z ") ? unescaped(mail) : mail;
    this.options = options;
    this.at = source.at(0, 0);
    this.fromGit = isFromGit(source.line(0));
    this.headers = new MailHeaders(source, source.line(0).startsWith("From ") ? 1 : 0);
  }

  /** Git starts each mail with the commit's id and this fixed date. */
  static boolean isFromGit(String line) {
    return line.startsWith("From ") && line.stripTrailing().endsWith(" Mon Sep 17 00:00:00 2001");
  }

  boolean isCoverLetter() {
    String subject = Mime.words(headers.get("subject"), headers.at("subject"));
    return Fields.isCoverLetter(subject.substring(0, Fields.prefixLength(subject, fromGit)));
  }

  /** Whether this only introduces the output of format-patch, which was pasted below it whole. */
  boolean isWrapper() {
    Source text = Mime.body(source, headers).text();
    MailBody layout = MailBody.of(text, false);
    if (fromGit || layout.diffStart() < text.size() || layout.filesListed() > 0) {
      return false;
    }
    checks.onlyProse().accept(text, 0);
    return true;
  }

  Patch toPatch() {
    if (headers.end() == source.size()) {
      throw Problem.syntax(at, "the mail is truncated: it ends among its headers", RESEND);
    }
    Mime.Body body = Mime.body(source, headers);
    Source text = MailBody.belowScissors(body.text(), options.destination());
    MailBody layout = MailBody.of(text, fromGit);
    return new Patch(
        at, metadata(text, body.charset(), layout), parts(text, layout, body.flowed()));
  }

  /** In mboxrd, each line that starts with any number of ">" and "From " has gained one ">". */
  private static Source unescaped(Source mail) {
    String text = Utf8.decode(mail.lines().toBytes());
    return mail.embedded(text.replaceAll("(?md)^>(>*+From )", "$1"), 0, 0);
  }

  private List<Patch.Part> parts(Source text, MailBody layout, boolean flowed) {
    if (layout.diffStart() == text.size()) {
      boolean signed = layout.messageEnd() < text.size();
      if (!fromGit || layout.filesListed() > 0 || (!signed && text.lines().contains("---"))) {
        throw Problem.syntax(
            at, "this mail holds no unified diff, or is truncated before it", RESEND);
      }
      checks.noPatch().accept(text, signed ? layout.messageEnd() : 0);
      return List.of();
    }
    UnifiedFormat.Diff diff = UnifiedFormat.read(text, layout.diffStart(), false, options);
    checks.onlyProse().accept(text.slice(0, comparisonStart(text, diff.end())), diff.end());
    boolean turnsToGit =
        diff.gap() >= 0
            && text.line(diff.gap()).startsWith("diff --git ")
            && !text.line(layout.diffStart()).startsWith("diff --git ");
    if (diff.gap() >= 0 && layout.messageEnd() == layout.diffStart() && (fromGit || turnsToGit)) {
      throw Problem.syntax(
          text.at(diff.gap(), 0),
          "a second diff starts here, so the one above may only be quoted in the message",
          "Write the mail again with a diffstat, or indent the quoted diff.");
    }
    // A mail that goes on below its diff is whole; someone has only taken files out of it.
    if (diff.files() < layout.filesListed()
        && text.lines().subList(diff.end(), text.size()).stream().allMatch(String::isBlank)) {
      throw Problem.syntax(
          text.at(text.size(), 0),
          "the mail is truncated: it lists "
              + layout.filesListed()
              + " files, but has "
              + diff.files(),
          RESEND);
    }
    Operations operations = flowed ? new Flowed(at, diff.operations()) : diff.operations();
    return List.of(new Patch.Edit(text.at(layout.diffStart(), 0), operations));
  }

  /**
   * Where format-patch compares the patch with its earlier version, below the diff; else the end.
   */
  private static int comparisonStart(Source text, int from) {
    int line = from;
    while (line < text.size() && text.line(line).isBlank()) {
      line++;
    }
    boolean compares =
        line < text.size()
            && (text.line(line).startsWith("Interdiff")
                || text.line(line).startsWith("Range-diff"));
    return compares ? line : text.size();
  }

  private Metadata metadata(Source body, String charset, MailBody layout) {
    List<String> lines = body.lines().subList(0, layout.messageEnd());
    String text = Mime.recode(String.join("\n", lines), charset, headers.at("content-type"));
    InBodyHeaders inner = new InBodyHeaders(Lines.of(text), at);
    String subject = Mime.words(inner.or("subject", headers), headers.at("subject"));
    String whole = join(subject.substring(Fields.prefixLength(subject, fromGit)), inner.rest());
    if (whole.indexOf('\0') >= 0) {
      throw Problem.syntax(at, "a commit message cannot hold a NUL", "Remove that character.");
    }
    Identity author = Fields.sender(inner.or("from", headers), headers.at("from"));
    if (author == null && options.commits()) {
      throw Problem.syntax(
          headers.at("from"), "this is not an author", "Write it as From: Name <email>.");
    }
    String dated = inner.or("date", headers);
    OffsetDateTime date = Fields.date(dated);
    if (date == null && !dated.isEmpty() && options.commits()) {
      throw Problem.syntax(
          headers.at("date"), "this is not a date", "Write it as Tue, 3 Mar 2026 14:05:00 +0100.");
    }
    return new Metadata(whole.isEmpty() ? null : whole, author, date, null);
  }

  private static String join(String subject, List<String> body) {
    int first = 0;
    while (first < body.size() && body.get(first).isBlank()) {
      first++;
    }
    String rest = String.join("\n", body.subList(first, body.size()));
    return (subject.isBlank() ? rest : subject.strip() + "\n\n" + rest).stripTrailing();
  }
}
