package dev.edith.patch.mail;

import dev.edith.change.Identity;
import dev.edith.text.Location;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the sender, the date and the subject of a mail. */
final class Fields {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final List<String> WESTERN_ZONES = List.of("e", "c", "m", "p");
  private static final Pattern DATE =
      Pattern.compile(
          "(?:\\w{3,9},? *+)??(\\d{1,2}) ++([a-z]{3}) ++(\\d{2,4}) ++(\\d{1,2}):(\\d\\d)(?::(\\d\\d))?"
              + " *+([+-]\\d{4}|[a-z]{1,3})?(?: .*)?");

  private Fields() {}

  /** Reads {@code Name <email>}, {@code email (Name)} or an address alone; else gives null. */
  static @Nullable Identity sender(String value, Location at) {
    int open = value.lastIndexOf('<');
    int close = value.indexOf('>', open);
    String name;
    String email;
    if (open >= 0 && close > open) {
      name = unquote(value.substring(0, open).strip());
      email = value.substring(open + 1, close).strip();
    } else {
      int comment = value.endsWith(")") ? value.indexOf('(') : -1;
      name = comment < 0 ? "" : value.substring(comment + 1, value.length() - 1);
      email = (comment < 0 ? value : value.substring(0, comment)).strip();
      if (!email.contains("@") || email.contains(" ")) {
        return null;
      }
    }
    name = inert(Mime.words(name, at));
    email = inert(Mime.recode(email, "", at));
    return name.isEmpty() && email.isEmpty()
        ? null
        : new Identity(name.isEmpty() ? email : name, email);
  }

  /** Reads the date of RFC 2822, with its obsolete forms, and those of git log; else gives null. */
  static @Nullable OffsetDateTime date(String value) {
    Matcher date = DATE.matcher(value.toLowerCase(Locale.ROOT));
    if (!date.matches()) {
      date = DATE.matcher(reordered(value.toLowerCase(Locale.ROOT)));
    }
    int month = date.matches() ? MONTHS.indexOf(date.group(2)) : -1;
    if (month < 0 || month % 3 != 0) {
      return null;
    }
    int year = number(date, 3);
    try {
      return OffsetDateTime.of(
          year < 50 ? year + 2000 : year < 1000 ? year + 1900 : year,
          month / 3 + 1,
          number(date, 1),
          number(date, 4),
          number(date, 5),
          Math.min(59, number(date, 6)),
          0,
          zone(date.group(7) == null ? "" : date.group(7)));
    } catch (DateTimeException notADate) {
      return null;
    }
  }

  /** The default and ISO dates of git log, in the order of a mail's. */
  private static String reordered(String date) {
    Matcher iso =
        Pattern.compile(
                "(\\d{4})-(0[1-9]|1[0-2])-(\\d\\d)[t ]([\\d:]{5,8})(?:\\.\\d+)? ?(z|[+-]\\d\\d:?\\d\\d)?")
            .matcher(date);
    if (!iso.matches()) {
      return date.replaceFirst(
          "^(?:[a-z]{3} )?([a-z]{3}) +(\\d\\d?) ([\\d:]{4,8}) (\\d{4})", "$2 $1 $4 $3");
    }
    int month = 3 * (number(iso, 2) - 1);
    String zone = iso.group(5) == null ? "" : iso.group(5).replace(":", "");
    return String.join(
            " ", iso.group(3), MONTHS.substring(month, month + 3), iso.group(1), iso.group(4), zone)
        .strip();
  }

  /**
   * How much of a subject was put before it for the mail: all up to its {@code [PATCH n/m]}. Other
   * brackets are the commit's own if Git wrote the mail, and else a list's.
   */
  static int prefixLength(String subject, boolean fromGit) {
    int end = 0;
    while (true) {
      int close = subject.startsWith("[", end) ? subject.indexOf(']', end) : -1;
      boolean reply = subject.regionMatches(true, end, "re:", 0, 3);
      if (close < 0 && !reply) {
        return fromGit ? 0 : end;
      }
      boolean isTag = !reply && isPatchTag(subject.substring(end + 1, close));
      end = reply ? end + 3 : close + 1;
      while (subject.startsWith(" ", end)) {
        end++;
      }
      if (isTag) {
        return end;
      }
    }
  }

  /** Whether the prefix numbers the mail as 0 of its series. */
  static boolean isCoverLetter(String prefix) {
    int digit = prefix.lastIndexOf('/');
    int zeros = 0;
    for (; digit > 0 && prefix.charAt(digit - 1) == '0'; digit--) {
      zeros++;
    }
    return zeros > 0 && !Character.isDigit(prefix.charAt(Math.max(0, digit - 1)));
  }

  private static boolean isPatchTag(String text) {
    int slash = text.lastIndexOf('/');
    boolean numbered =
        slash > 0
            && Character.isDigit(text.charAt(slash - 1))
            && Character.isDigit(text.charAt(text.length() - 1));
    return numbered || text.toUpperCase(Locale.ROOT).contains("PATCH") || text.startsWith("RFC");
  }

  private static ZoneOffset zone(String text) {
    if (text.startsWith("+") || text.startsWith("-")) {
      return ZoneOffset.of(text);
    }
    int west = text.length() == 3 ? WESTERN_ZONES.indexOf(text.substring(0, 1)) : -1;
    boolean known = west >= 0 && (text.endsWith("st") || text.endsWith("dt"));
    return known ? ZoneOffset.ofHours(-5 - west + (text.endsWith("dt") ? 1 : 0)) : ZoneOffset.UTC;
  }

  private static int number(Matcher date, int group) {
    return date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
  }

  private static String unquote(String name) {
    StringBuilder out = new StringBuilder();
    boolean quoted = false;
    for (int i = 0; i < name.length(); i++) {
      if (name.charAt(i) == '"') {
        quoted = !quoted;
      } else {
        i += quoted && name.charAt(i) == '\\' && i + 1 < name.length() ? 1 : 0;
        out.append(name.charAt(i));
      }
    }
    return out.toString();
  }

  /** Without what could break out of a Git header. */
  private static String inert(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c != '<' && c != '>') {
        out.append(c < ' ' || c == 0x7F ? ' ' : c);
      }
    }
    return out.toString().strip();
  }
}
