package dev.edith.patch.mail;

import dev.edith.change.Identity;
import dev.edith.change.Metadata;
import dev.edith.patch.Patch;
import dev.edith.patch.Patches;
import dev.edith.patch.unified.UnifiedFormat;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One mail, which stands for one commit. */
final class Mail {
  private static final String RESEND = "Write it again with git format-patch.";

  private final Source source;
  private final Location at;
  private final boolean fromGit;
  private final MailHeaders headers;

  Mail(Source source) {
    this.source = source;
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

  Patch toPatch(boolean exact) {
    if (headers.end() == source.size()) {
      throw Problem.syntax(at, "the mail is truncated: it ends among its headers", RESEND);
    }
    Mime.Body body = Mime.body(source, headers);
    MailBody layout = MailBody.of(body.text(), fromGit);
    return new Patch(at, metadata(body, layout), parts(body.text(), layout, exact));
  }

  private List<Patch.Part> parts(Source text, MailBody layout, boolean exact) {
    if (layout.diffStart() == text.size()) {
      boolean signed = layout.messageEnd() < text.size();
      if (!fromGit || layout.filesListed() > 0 || (!signed && text.lines().contains("---"))) {
        throw Problem.syntax(
            at, "this mail holds no unified diff, or is truncated before it", RESEND);
      }
      Patches.requireNoPatch(text, signed ? layout.messageEnd() : 0);
      return List.of();
    }
    UnifiedFormat.Diff diff = UnifiedFormat.read(text, layout.diffStart(), false, exact);
    Patches.requireNoPatch(text, diff.end());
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
    return List.of(diff.edit());
  }

  private Metadata metadata(Mime.Body body, MailBody layout) {
    List<String> lines = body.text().lines().subList(0, layout.messageEnd());
    String text = Mime.recode(String.join("\n", lines), body.charset(), headers.at("content-type"));
    Source message = Source.of(source.name(), text);
    MailHeaders inner = new MailHeaders(message, 0);
    boolean overrides = overrides(inner, message);
    MailHeaders titled = overrides && !inner.get("subject").isEmpty() ? inner : headers;
    String subject = Mime.words(titled.get("subject"), headers.at("subject"));
    List<String> rest = message.lines().subList(overrides ? inner.bodyStart() : 0, message.size());
    String whole = join(subject.substring(Fields.prefixLength(subject, fromGit)), rest);
    if (whole.indexOf('\0') >= 0) {
      throw Problem.syntax(at, "a commit message cannot hold a NUL", "Remove that character.");
    }
    return new Metadata(
        whole.isEmpty() ? null : whole,
        author(overrides && !inner.get("from").isEmpty() ? inner : headers),
        date(overrides && !inner.get("date").isEmpty() ? inner : headers),
        null);
  }

  /** Whether the body starts with headers of its own, as when someone sends another's commit. */
  private boolean overrides(MailHeaders inner, Source message) {
    boolean alone = inner.end() == message.size() || message.line(inner.end()).isBlank();
    boolean sender = Fields.sender(inner.get("from"), at) != null;
    return alone
        && inner.hasOnly("from", "date", "subject")
        && (sender || (!fromGit && inner.get("from").isEmpty()))
        && (inner.get("date").isEmpty() || Fields.date(inner.get("date")) != null);
  }

  private Identity author(MailHeaders from) {
    Identity author = Fields.sender(from.get("from"), headers.at("from"));
    if (author == null) {
      throw Problem.syntax(
          headers.at("from"), "this is not an author", "Write it as From: Name <email>.");
    }
    return author;
  }

  private @Nullable OffsetDateTime date(MailHeaders from) {
    OffsetDateTime date = Fields.date(from.get("date"));
    if (date == null && !from.get("date").isEmpty()) {
      throw Problem.syntax(
          headers.at("date"), "this is not a date", "Write it as Tue, 3 Mar 2026 14:05:00 +0100.");
    }
    return date;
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
