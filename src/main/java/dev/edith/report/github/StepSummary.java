package dev.edith.report.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.edith.report.DiffLine;
import dev.edith.report.Markup;
import dev.edith.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The Markdown of a job summary, in which a user's text is never markup. */
final class StepSummary {
  private static final String CUT = "The rest does not fit here; see the log.\n\n";
  private static final Pattern MARKDOWN = Pattern.compile("[\\[`|*]");
  private static final Pattern TICKS = Pattern.compile("``+");
  private static final int LONGEST_LINE = 500;
  private static final int LONGEST_BLOCK = 16_000;

  private final List<String> parts = new ArrayList<>();

  /** The heading must be edith's own words. */
  void heading(boolean good, String heading) {
    parts.add("### " + (good ? "✅ " : "❌ ") + heading + "\n\n");
  }

  /** The sentence must be edith's own words. */
  void sentence(String text) {
    parts.add(text + "\n\n");
  }

  void line(String label, String text) {
    parts.add("<p>" + label + " " + code(text) + "</p>\n\n");
  }

  void block(String text) {
    parts.add(fenced("text", text));
  }

  void details(String label, String name, String diff, String text) {
    String summary = "<details><summary><b>" + label + "</b> " + code(name) + "</summary>\n\n";
    parts.add(
        summary + fenced("diff", DiffLine.plain(diff)) + fenced("text", text) + "</details>\n\n");
  }

  /** As many whole parts as fit in this many bytes. */
  String within(long room) {
    StringBuilder out = new StringBuilder("\n");
    long left = room - out.length() - CUT.length();
    if (left < 0 || parts.isEmpty()) {
      return "";
    }
    for (String part : parts) {
      left -= part.getBytes(UTF_8).length;
      if (left < 0) {
        return out.append(CUT).toString();
      }
      out.append(part);
    }
    return out.toString();
  }

  /** As code, since GitHub links addresses and names in any other text. */
  private static String code(String text) {
    Markup html = new Markup().add("<code>%s</code>", Printable.around(text, 0, LONGEST_LINE));
    return MARKDOWN
        .matcher(html.toString())
        .replaceAll(sign -> "&#" + (int) sign.group().charAt(0) + ";");
  }

  private static String fenced(String language, String text) {
    if (text.isBlank()) {
      return "";
    }
    String shown = Printable.text(Printable.around(text.stripTrailing(), 0, LONGEST_BLOCK));
    int longest =
        TICKS.matcher(shown).results().mapToInt(run -> run.group().length()).max().orElse(2);
    String fence = "`".repeat(longest + 1);
    return fence + language + "\n" + shown + "\n" + fence + "\n\n";
  }
}
