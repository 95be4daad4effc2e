package dev.edith.patch.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.edith.git.GitProcess;
import dev.edith.git.TemporaryFolder;
import dev.edith.patch.Destination;
import dev.edith.process.Cancellation;
import dev.edith.process.Threads;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A mail as {@code git mailinfo} reads it: decoded, unwrapped, cut at the scissors, and with the
 * headers that the body gives in place of the mail's own.
 *
 * @param fields Author, Email, Subject and Date, where the mail has them, and Flowed if its last
 *     part is
 * @param body the message and the patch as one text, since git divides them at the first likely
 *     line
 */
record Mailinfo(Source mail, Map<String, String> fields, Source body) {
  /** mailinfo reads one mail, and a shell starts it faster than Java does. */
  private static final String EACH =
      "cut=$1; shift; for n; do \"$0\" -c i18n.commitEncoding=UTF-8 mailinfo -ku $cut $n.message $n.patch"
          + " <$n >$n.fields 2>$n.errors || : >$n.failed; done";

  /**
   * A part that is a second view of the text, a picture or a signature, up to the next boundary.
   */
  private static final Pattern NO_TEXT =
      Pattern.compile(
          "(?imd)^(--\\S.*+)\n(?:.++\n){0,8}?content-type: *(?:text/html|image/|\\S*-signature)(?s:.*?)\n(?=\\1)");

  /** The head of a mail from format-patch with nothing to decode, and no headers in its body. */
  private static final Pattern PLAIN =
      Pattern.compile(
          """
          From \\p{XDigit}{40,64} Mon Sep 17 00:00:00 2001
          From: ((?!.*  )\\w[\\w .-]{0,59}(?<=\\w)) <([\\w.+-]+@[\\w.-]+)>
          Date: ([\\w,:+ -]+)
          Subject: ((?:(?:\\n? )?(?!=\\?)[!-~]){1,500}+)
          (?:MIME-Version: 1.0
          Content-Type: text/plain; charset=UTF-8
          Content-Transfer-Encoding: 8bit
          )?
          (?!(?i)from:|date:|subject:|[>\\[\\s])""");

  private static final Pattern SCISSORS = Pattern.compile(">[8%]|[8%]<");

  /** Plain mails take no process, without which a long series would be much slower than git am. */
  static List<Mailinfo> of(List<Source> mails, Destination destination) {
    List<@Nullable Mailinfo> read = new ArrayList<>();
    List<Source> others = new ArrayList<>();
    for (Source mail : mails) {
      String top =
          String.join("\n", mail.lines().subList(0, Math.max(0, mail.lines().indexOf("---"))));
      Matcher head = PLAIN.matcher(top + "\n---");
      if (head.lookingAt() && !SCISSORS.matcher(top).find()) {
        String subject = head.group(4).replace("\n", "");
        Map<String, String> fields =
            Map.of(
                "Author",
                head.group(1),
                "Email",
                head.group(2),
                "Date",
                head.group(3),
                "Subject",
                subject);
        read.add(new Mailinfo(mail, fields, mail.slice(mail.lines().indexOf("") + 1, mail.size())));
      } else {
        read.add(null);
        others.add(mail);
      }
    }
    Iterator<Mailinfo> asked =
        (others.isEmpty() ? List.<Mailinfo>of() : ask(others, destination)).iterator();
    return read.stream().map(plain -> plain != null ? plain : asked.next()).toList();
  }

  private static List<Mailinfo> ask(List<Source> mails, Destination destination) {
    try (TemporaryFolder folder = TemporaryFolder.create(destination.environment())) {
      Map<Integer, List<String>> shares = new TreeMap<>();
      String cut = destination.isOn("mailinfo.scissors") ? "--scissors" : "--no-scissors";
      for (int i = 0; i < mails.size(); i++) {
        folder.write(Integer.toString(i), Utf8.encode(prepared(mails.get(i))));
        int share = i % Runtime.getRuntime().availableProcessors();
        shares
            .computeIfAbsent(share, none -> new ArrayList<>(List.of(cut)))
            .add(Integer.toString(i));
      }
      GitProcess git = new GitProcess(folder.path(), destination.environment(), new Cancellation());
      Threads.each(
          List.copyOf(shares.values()),
          share -> git.shell("reading a mail", EACH, "", share.toArray(String[]::new)));
      List<Mailinfo> read = new ArrayList<>();
      for (Source mail : mails) {
        read.add(read(mail, folder.path() + "/" + read.size()));
      }
      return read;
    } catch (IOException e) {
      throw Problem.io("have git read the mail", e);
    }
  }

  /** With only some lines of the body. */
  Mailinfo within(int from, int to) {
    return new Mailinfo(mail, fields, body.slice(from, to));
  }

  String field(String name) {
    return fields.getOrDefault(name, "");
  }

  /** With the line ends and the mboxrd escapes that {@code git mailsplit} would leave. */
  private static String prepared(Source mail) {
    String text = Utf8.decode(mail.lines().toBytes());
    text = mail.lines().isCrlf(0) ? text.replace("\r\n", "\n") : text;
    text = text.startsWith("From mboxrd@z ") ? text.replaceAll("(?md)^>(>*+From )", "$1") : text;
    String boundary = MailFormat.boundary(mail);
    if (!boundary.isEmpty() && !text.contains("\n--" + boundary + "--")) {
      throw Problem.syntax(
          mail.at(mail.size(), 0),
          "the mail is truncated: its last part is not closed",
          "Save the whole mail again.");
    }
    return boundary.isEmpty() ? text : NO_TEXT.matcher(text).replaceAll("");
  }

  private static Mailinfo read(Source mail, String name) throws IOException {
    if (Files.exists(Path.of(name + ".failed"))) {
      throw Problem.syntax(mail.at(0, 0), "git cannot read this mail", "Send it again, as UTF-8.")
          .details(text(name + ".errors").lines().toList());
    }
    Map<String, String> fields = new TreeMap<>();
    String sent = text(name).toLowerCase(Locale.ROOT);
    String lastType =
        sent.substring(sent.lastIndexOf("\ncontent-type:") + 1).split("\n(?![ \t])", 2)[0];
    if (lastType.replace("\"", "").contains("format=flowed")) {
      fields.put("Flowed", "");
    }
    for (String line : text(name + ".fields").split("\n", -1)) {
      // Like git, it takes what is not UTF-8 for Latin-1.
      String valid =
          Utf8.nextEscape(line, 0) < 0 ? line : new String(Utf8.encode(line), ISO_8859_1);
      String[] parts = (valid + (line.contains(":") ? "" : ":")).split(":", 2);
      fields.merge(parts[0], parts[1].strip(), (first, next) -> (first + " " + next).strip());
    }
    // Only lines at the top are gone, so the body's locations count from the end.
    String body = text(name + ".message") + text(name + ".patch");
    int first = Math.max(0, mail.size() - Source.of("", body).size());
    return new Mailinfo(mail, fields, mail.embedded(body, first, 0));
  }

  private static String text(String file) throws IOException {
    return Utf8.decode(Files.readAllBytes(Path.of(file)));
  }
}
