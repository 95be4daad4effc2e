package dev.edith.patch.reader;

import dev.edith.change.Metadata;
import dev.edith.patch.Opening;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchHeader;
import dev.edith.patch.PatchOptions;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A mail with a diff in it, or an mbox of them. It runs to the end of the text. */
final class Mbox {
  /** As many headers as {@code git format-patch} writes, and then some. */
  private static final int USUAL_HEADERS = 12;

  private static final Pattern HEADER = Pattern.compile("[A-Za-z0-9][\\w-]*+:");
  private static final Pattern BOUNDARY = Pattern.compile("(?i)boundary=(?:\"([^\"]+)|([^;\\s]+))");

  static boolean opensAt(Source source, int line) {
    if (Spaces.trim(source.line(line)).startsWith("From ")) {
      return headersStartAt(source, line + 1);
    }
    boolean first = line == 0 || !isHeader(source, line - 1, Spaces.indentEnd(source.line(line)));
    return first && headersStartAt(source, line);
  }

  static Opening.Reading read(Opening opening) {
    Source source = opening.source();
    List<Patch> patches = series(source.slice(opening.line(), source.size()), opening.options());
    if (patches.isEmpty()) {
      throw source.error(
          opening.line(),
          "this is a cover letter, which holds no patch",
          "Apply the mails that follow it.");
    }
    Metadata given = opening.header().metadata();
    if (given.message() != null && patches.size() > 1) {
      throw source.error(
          opening.line(),
          "one commitmsg: cannot describe a series of mails",
          "Remove it; each mail has its own message.");
    }
    patches.replaceAll(
        patch -> new Patch(patch.at(), patch.metadata().overriddenBy(given), patch.parts()));
    return new Opening.Reading(patches, source.size());
  }

  /** Splits the text itself, as {@code git mailsplit} would lose the numbers of its lines. */
  private static List<Patch> series(Source text, PatchOptions options) {
    List<Patch> patches = new ArrayList<>();
    for (int start = 0, end; start < text.size(); start = end) {
      // A mail that starts with no "From " line is in no mbox, and may hold others in any encoding.
      int last = text.line(start).startsWith("From ") ? closingLine(text, start) : text.size() - 1;
      end = nextMail(text, last + 1);
      Source whole = text.slice(start, end);
      Mailinfo info = Mailinfo.of(whole, options.destination());
      Source body = info.body();
      int inner = Mail.isUnwrapped(whole) ? body.size() : nextMail(body, 0);
      Mail mail = new Mail(info.with(body.slice(0, inner)), options);
      boolean beforeGits = Mail.isFromGit(text.lineOrEmpty(end));
      boolean encloses = inner < body.size() || (beforeGits && !isEncoded(whole));
      if (!mail.isCoverLetter() && !(encloses && mail.isWrapper())) {
        patches.add(mail.toPatch());
      }
      patches.addAll(series(body.slice(inner, body.size()), options));
    }
    return patches;
  }

  /** The line that closes the parts of the mail that starts here, which no mail starts above. */
  private static int closingLine(Source text, int start) {
    String boundary = boundary(text.slice(start, nextMail(text, start + 1)));
    List<String> rest = text.lines().subList(start, text.size());
    return start + (boundary.isEmpty() ? 0 : Math.max(0, rest.indexOf("--" + boundary + "--")));
  }

  private static int nextMail(Source text, int from) {
    return text.findIndex(from, line -> separates(text, line));
  }

  /** What divides the parts of a mail, or nothing. */
  static String boundary(Source mail) {
    Matcher found = BOUNDARY.matcher(headers(mail).replaceAll("(?m)^Subject:.*", ""));
    return !found.find() ? "" : found.group(1) != null ? found.group(1) : found.group(2);
  }

  private static boolean isEncoded(Source mail) {
    return headers(mail).matches("(?is).*encoding: *(quoted-printable|base64).*");
  }

  private static String headers(Source mail) {
    return String.join("\n", mail.lines().subList(0, Math.max(0, mail.lines().indexOf(""))));
  }

  /** Whether headers with a sender and a subject or MIME type start here, at any indent. */
  private static boolean headersStartAt(Source source, int from) {
    if (from >= source.size() || !HEADER.matcher(Spaces.trim(source.line(from))).lookingAt()) {
      return false;
    }
    int indent = Spaces.indentEnd(source.line(from));
    boolean sender = false;
    boolean mail = false;
    for (int line = from; line < source.size() && isHeader(source, line, indent); line++) {
      String text = source.line(line).substring(indent).toLowerCase(Locale.ROOT);
      sender |= text.startsWith("from:");
      mail |= text.startsWith("subject:") || text.startsWith("content-t");
    }
    return sender && mail;
  }

  /** Whether the line is a header with this indent, or the continuation of one. */
  private static boolean isHeader(Source source, int line, int indent) {
    String text = Spaces.trim(source.line(line));
    int width = Spaces.indentEnd(source.line(line));
    return width > indent
        ? !text.isBlank()
        : width == indent && HEADER.matcher(text).lookingAt() && PatchHeader.fieldOf(text) == null;
  }

  /** A message may well have a line that starts with "From ", but not with headers below it. */
  private static boolean separates(Source source, int line) {
    String text = source.line(line);
    return text.startsWith("From ")
        && (headersStartAt(source, line + 1)
            // A series that is cut off among a mail's headers.
            || (Mail.isFromGit(text)
                && source.size() - line <= USUAL_HEADERS
                && !source.lines().subList(line, source.size()).contains("")));
  }
}
