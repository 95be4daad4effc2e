package dev.edith.patch.reader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.git.GitProcess;
import dev.edith.git.TemporaryFolder;
import dev.edith.patch.Destination;
import dev.edith.process.Cancellation;
import dev.edith.process.Subprocess;
import dev.edith.text.Io;
import dev.edith.text.Lines;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A mail as {@code git mailinfo} reads it: decoded, unwrapped, cut at the scissors, and with the
 * headers that the body gives in place of the mail's own.
 *
 * @param author as {@code Name <email>}; each header is empty where the mail lacks it
 * @param flowed whether its last part is {@code format=flowed}
 * @param body the message and the patch as one text, since git divides them at the first likely
 *     line
 */
record Mailinfo(
    Source mail, String author, String date, String subject, boolean flowed, Source body) {
  /** A second view of the text, a picture or a signature, up to the next boundary. */
  private static final Pattern NO_TEXT =
      Pattern.compile(
          "(?imd)^(--\\S.*+)\n(?:.++\n){0,8}?content-type: *(?:text/html|image/|\\S*-signature)(?s:.*?)\n(?=\\1)");

  /** The head of a mail from format-patch with nothing to decode, and no headers in its body. */
  private static final Pattern PLAIN =
      Pattern.compile(
          """
          From \\p{XDigit}{40,64} Mon Sep 17 00:00:00 2001
          From: ((?!.*  )\\w[\\w .-]{0,59}(?<=\\w) <[\\w.+-]+@[\\w.-]+>)
          Date: ([\\w,:+ -]+)
          Subject: ((?:(?:\\n? )?(?!=\\?)[!-~]){1,500}+)
          (?:MIME-Version: 1.0
          Content-Type: text/plain; charset=UTF-8
          Content-Transfer-Encoding: 8bit
          )?
          (?!(?i)from:|date:|subject:|[>\\[\\s])""");

  private static final Pattern SCISSORS = Pattern.compile(">[8%]|[8%]<");

  /** Plain mails take no process, without which a long series would be much slower than git am. */
  static Mailinfo of(Source mail, Destination destination) {
    Lines lines = mail.lines();
    String top = String.join("\n", lines.subList(0, Math.max(0, lines.indexOf("---"))));
    Matcher head = PLAIN.matcher(top + "\n---");
    if (!head.lookingAt() || SCISSORS.matcher(top).find()) {
      return ask(mail, destination);
    }
    String subject = head.group(3).replace("\n", "");
    Source body = mail.slice(lines.indexOf("") + 1, mail.size());
    return new Mailinfo(mail, head.group(1), head.group(2), subject, false, body);
  }

  Mailinfo with(Source otherBody) {
    return new Mailinfo(mail, author, date, subject, flowed, otherBody);
  }

  private static Mailinfo ask(Source mail, Destination destination) {
    String sent = prepared(mail);
    String cut = destination.isOn("mailinfo.scissors") ? "--scissors" : "--no-scissors";
    try (TemporaryFolder folder = TemporaryFolder.create(destination.environment())) {
      Subprocess.Exit exit =
          new GitProcess(folder.path(), destination.environment(), new Cancellation())
              .setting("i18n.commitEncoding", "UTF-8")
              .git("reading a mail", Utf8.encode(sent), "mailinfo", "-ku", cut, "message", "patch");
      if (exit.code() != 0) {
        throw mail.error(0, "git cannot read this mail", "Send it again, as UTF-8.")
            .details(exit.errorLines());
      }
      String fields = Utf8.decode(exit.out());
      String author = field(fields, "Author: ") + " <" + field(fields, "Email: ") + ">";
      // Only lines at the top are gone, so the body's locations count from the end.
      String rest = text(folder.path().resolve("message")) + text(folder.path().resolve("patch"));
      Source body = mail.embedded(rest, Math.max(0, mail.size() - Lines.of(rest).size()), 0);
      return new Mailinfo(
          mail, author, field(fields, "Date: "), field(fields, "Subject: "), isFlowed(sent), body);
    }
  }

  private static boolean isFlowed(String mail) {
    String text = mail.toLowerCase(Locale.ROOT);
    String lastType = text.substring(text.lastIndexOf("\ncontent-type:") + 1);
    return lastType.split("\n(?![ \t])", 2)[0].replace("\"", "").contains("format=flowed");
  }

  /** With the line ends and the mboxrd escapes that {@code git mailsplit} would leave. */
  private static String prepared(Source mail) {
    String text = Utf8.decode(mail.lines().toBytes());
    text = mail.lines().isCrlf(0) ? text.replace("\r\n", "\n") : text;
    text = text.startsWith("From mboxrd@z ") ? text.replaceAll("(?md)^>(>*+From )", "$1") : text;
    String boundary = Mbox.boundary(mail);
    if (!boundary.isEmpty() && !text.contains("\n--" + boundary + "--")) {
      throw mail.error(
          mail.size(),
          "the mail is truncated: its last part is not closed",
          "Save the whole mail again.");
    }
    return boundary.isEmpty() ? text : NO_TEXT.matcher(text).replaceAll("");
  }

  /** Like git, it takes what is not UTF-8 for Latin-1. A subject may have several lines. */
  private static String field(String fields, String label) {
    String value =
        Stream.of(fields.split("\n"))
            .filter(line -> line.startsWith(label))
            .map(line -> line.substring(label.length()).strip())
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining(" "));
    return Utf8.nextEscape(value, 0) < 0 ? value : new String(Utf8.encode(value), ISO_8859_1);
  }

  private static String text(Path file) {
    return Utf8.decode(Io.get("have git read the mail", () -> Files.readAllBytes(file)));
  }
}
