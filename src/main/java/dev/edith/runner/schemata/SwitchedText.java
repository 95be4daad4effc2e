package dev.edith.runner.schemata;

import dev.edith.text.Io;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file with its switches and their run-time support. Its lines keep their numbers, unless it is
 * <i>spread</i>: then each arm has lines of its own, so that an error's line names it.
 */
final class SwitchedText {
  private static final Pattern PIECE = Pattern.compile("%.|[^%]+");
  private static final Pattern PACKAGE =
      Pattern.compile("(?s)(?:\\s++|//[^\\n]*+|/\\*.*?\\*/)*+package\\s+\\w+");

  /** The line of the original that one of a spread text came from, and its arm if it has one. */
  record Origin(@Nullable Arm arm, int line) {}

  /** The folder of the switch, and more than any site's id. */
  record Support(Path folder, int sites) {
    String fill(String resource, int file) {
      return Io.resource(SwitchedText.class, resource)
          .replace("edith0", "edith" + file)
          .replace("EDITH_SITES", Integer.toString(sites))
          .replace("EDITH_FOLDER", folder.toString().replaceAll("[\"\\\\]", "\\\\$0"));
    }
  }

  private final SourceSites file;
  private final boolean spread;
  private final Map<Site, List<Arm>> arms;
  private final Deque<Site> waiting;

  /** What is added to the original, by its place there. */
  private final NavigableMap<Integer, String> additions = new TreeMap<>();

  private final NavigableMap<Integer, Origin> origins = new TreeMap<>();
  private final StringBuilder out = new StringBuilder();
  private int line = 1;

  SwitchedText(SourceSites file, List<Arm> all, Support support, boolean spread) {
    this.file = file;
    this.spread = spread;
    arms = bySite(all);
    waiting = new ArrayDeque<>(arms.keySet());
    origins.put(1, new Origin(null, 1));
    addSupport(support);
    original(0, file.text.length());
    out.append(additions.getOrDefault(file.text.length(), ""));
  }

  /** Outer sites first. An arm's number is its place in its list, from 1. */
  static Map<Site, List<Arm>> bySite(List<Arm> all) {
    Map<Site, List<Arm>> arms =
        new TreeMap<>(
            Comparator.comparingInt((Site site) -> site.code().start)
                .thenComparing(site -> -site.code().end)
                .thenComparing(Site::id));
    all.forEach(arm -> arms.computeIfAbsent(arm.site(), site -> new ArrayList<>()).add(arm));
    return arms;
  }

  String text() {
    return out.toString();
  }

  Origin originOf(int number) {
    var entry = Objects.requireNonNull(origins.floorEntry(Math.max(1, number)));
    Origin first = entry.getValue();
    return first.arm() != null ? first : new Origin(null, first.line() + number - entry.getKey());
  }

  private void addSupport(Support support) {
    switch (file.language) {
      case GO -> {
        String code = support.fill("switch.go", file.number);
        int from = code.indexOf("import (");
        int to = code.indexOf(')', from) + 1;
        Matcher clause = PACKAGE.matcher(file.text);
        additions.put(
            clause.lookingAt() ? clause.end() : 0,
            "; " + code.substring(from, to).replace("(\n", "(").replace('\n', ';'));
        additions.put(file.text.length(), code.substring(to));
      }
      case RUST -> {
        String code = " " + onOneLine(support.fill("switch.rs", file.number));
        arms.keySet().forEach(site -> additions.put(file.moduleEnd(site), code));
        additions.put(file.text.length(), "\n" + code + "\n");
      }
      default -> {
        out.append("#include \"" + support.folder().resolve("switch.h") + "\"\n#line 1\n");
        additions.putAll(spread ? Map.of() : file.renumberings());
      }
    }
  }

  /** Writes a stretch of the original, with the switches inside it. */
  private void original(int from, int to) {
    int at = from;
    while (!waiting.isEmpty() && waiting.element().code().end <= to) {
      Site site = waiting.remove();
      copy(at, site.code().start);
      expand(file.syntax.form(site.kind()).whole(), site, armsOf(site).size());
      if (spread) {
        origins.put(line + 1, new Origin(null, file.lineOf(site.code().end) + 1));
      } else if (movesLines(site)) {
        renumber(site.code().end);
      }
      at = site.code().end;
    }
    copy(at, to);
  }

  private void copy(int from, int to) {
    int at = from;
    for (Map.Entry<Integer, String> each : additions.subMap(from, to).entrySet()) {
      write(file.text.substring(at, each.getKey()) + each.getValue());
      at = each.getKey();
    }
    write(file.text.substring(at, to));
  }

  private void expand(String template, Site site, int number) {
    for (MatchResult piece : PIECE.matcher(template).results().toList()) {
      switch (piece.group()) {
        case "%e" -> expand(file.syntax.call, site, number);
        case "%f" -> write(Integer.toString(file.number));
        case "%s" -> write(Integer.toString(site.id()));
        case "%k" -> write(Integer.toString(number));
        case "%v" -> write(file.variableOf(site));
        case "%o" -> original(site.code().start, site.code().end);
        case "%m" -> arm(armsOf(site).get(number - 1), number);
        case "%a" -> {
          for (int earlier = 1; earlier < number; earlier++) {
            expand(file.syntax.form(site.kind()).arm() + " ", site, earlier);
          }
        }
        default -> write(piece.group());
      }
    }
  }

  private void arm(Arm arm, int number) {
    String code = arm.code();
    for (String label : file.labelsIn(arm.site())) {
      code =
          code.replaceAll(
              "(?m)(\\b(goto|break|continue)\\s+%1$s\\b|^\\s*%1$s(?=\\s*:(?![:=])))"
                  .formatted(Pattern.quote(label)),
              "$0_" + arm.site().id() + "_" + number);
    }
    if (spread) {
      write("\n");
      origins.put(line, new Origin(arm, file.lineOf(arm.site().code().start)));
    } else if (file.syntax.lineDirective.isEmpty()) {
      code = onOneLine(code);
    } else if (movesLines(arm.site())) {
      renumber(arm.site().code().start);
    }
    write(code);
  }

  private boolean movesLines(Site site) {
    return site.code().text().contains("\n")
        || armsOf(site).stream().anyMatch(arm -> arm.change().text().contains("\n"));
  }

  private void renumber(int place) {
    write(String.format(Locale.ROOT, file.syntax.lineDirective, file.lineOf(place)));
  }

  /** The same Rust code without a line feed. */
  private String onOneLine(String code) {
    return file.syntax
        .tokens
        .matcher(code)
        .replaceAll(token -> Matcher.quoteReplacement(withoutLineFeeds(token.group())))
        .replace('\n', ' ');
  }

  private static String withoutLineFeeds(String token) {
    if (token.startsWith("/")) {
      return " ";
    } else if (!token.contains("\n")) {
      return token;
    }
    int quote = token.indexOf('"');
    String content = token.substring(quote + 1, token.lastIndexOf('"'));
    String escaped =
        quote > 0
            ? content.replaceAll("[\"\\\\]", "\\\\$0")
            : content.replaceAll("(\\\\\\\\)|\\\\\\n\\s*", "$1");
    return token.substring(0, quote).replaceAll("[r#]", "")
        + ('"' + escaped.replace("\n", "\\n") + '"');
  }

  private List<Arm> armsOf(Site site) {
    return Objects.requireNonNull(arms.get(site));
  }

  private void write(String code) {
    out.append(code);
    line += (int) code.chars().filter(c -> c == '\n').count();
  }
}
