package dev.edith.patch.mail;

import dev.edith.change.Metadata;
import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Patch;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import java.util.ArrayList;
import java.util.List;

/** A mail with a diff in it, or an mbox of them. It runs to the end of the text. */
public final class MailFormat implements Format {
  private final ProseChecks checks;

  public MailFormat(ProseChecks checks) {
    this.checks = checks;
  }

  @Override
  public String title() {
    return "a mail from git format-patch";
  }

  @Override
  public String firstLine() {
    return "From: Name <email>";
  }

  @Override
  public boolean opensAt(Source source, int line) {
    if (Margin.trim(source.line(line)).startsWith("From ")) {
      return MailHeaders.startAt(source, line + 1);
    }
    boolean first =
        line == 0 || !MailHeaders.belongs(source, line - 1, Margin.width(source.line(line)));
    return first && MailHeaders.startAt(source, line);
  }

  @Override
  public boolean isFragment(Source source, int line) {
    return false;
  }

  @Override
  public boolean hasEndMarker() {
    return false;
  }

  @Override
  public Reading read(Opening opening) {
    Source source = opening.source();
    List<Patch> patches = new ArrayList<>();
    for (int start = opening.line(), end; start < source.size(); start = end) {
      end = start + 1;
      while (end < source.size() && !separates(source, end)) {
        end++;
      }
      Mail mail = new Mail(source.slice(start, end), opening.options(), checks);
      boolean beforeGit = end < source.size() && Mail.isFromGit(source.line(end));
      if (!mail.isCoverLetter() && !(beforeGit && mail.isWrapper())) {
        patches.add(mail.toPatch());
      }
    }
    if (patches.isEmpty()) {
      throw Problem.syntax(
          source.at(opening.line(), 0),
          "this is a cover letter, which holds no patch",
          "Apply the mails that follow it.");
    }
    Metadata given = opening.header().metadata();
    if (given.message() != null && patches.size() > 1) {
      throw Problem.syntax(
          source.at(opening.line(), 0),
          "one commitmsg: cannot describe a series of mails",
          "Remove it; each mail has its own message.");
    }
    patches.replaceAll(
        patch -> new Patch(patch.at(), patch.metadata().overriddenBy(given), patch.parts()));
    return new Reading(patches, source.size());
  }

  /** A message may well have a line that starts with "From ", but not with headers below it. */
  private static boolean separates(Source source, int line) {
    String text = source.line(line);
    return text.startsWith("From ")
        && (MailHeaders.startAt(source, line + 1)
            // A series that is cut off among a mail's headers.
            || (Mail.isFromGit(text)
                && source.size() - line <= MailHeaders.USUAL_LINES
                && !source.lines().subList(line, source.size()).contains("")));
  }
}
