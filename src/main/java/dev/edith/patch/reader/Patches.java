package dev.edith.patch.reader;

import dev.edith.change.Metadata;
import dev.edith.patch.Opening;
import dev.edith.patch.Operations;
import dev.edith.patch.Patch;
import dev.edith.patch.PatchHeader;
import dev.edith.patch.PatchOptions;
import dev.edith.patch.unified.BlobIds;
import dev.edith.patch.unified.DiffChange;
import dev.edith.text.Lines;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import dev.edith.text.Utf8;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Splits a text of any format into the pieces of a patch and the {@link Prose} around them. */
public final class Patches {
  private record Found(Format format, int line) {}

  private final Source source;
  private final PatchOptions options;
  private final Map<String, Source> byMargin = new HashMap<>();
  private final Prose prose = new Prose();
  private final List<Warning> warnings = new ArrayList<>();
  private final StringBuilder furtherText = new StringBuilder();

  private Patches(Source source, PatchOptions options) {
    this.source = source;
    this.options = options;
  }

  /**
   * Parses a patch. An mbox gives one for each commit, and any other text exactly one.
   *
   * @throws Problem if the text holds no patch, a malformed one, two, or a change outside it
   */
  public static List<Patch> parse(Source source, PatchOptions options) {
    Source answer = Reasoning.without(source);
    Found first = find(answer, 0);
    Patches reader = new Patches(answer, options);
    return first == null ? List.of(reader.readListings()) : reader.read(first);
  }

  /** Parses a patch that goes to no repository. One of a scenario may double a line on purpose. */
  public static List<Patch> parse(Source source, boolean exact) {
    return parse(source, PatchOptions.of(exact, false));
  }

  /** Refuses a patch, or a piece of one, from line index {@code from} on. */
  static void requireNoPatch(Source source, int from) {
    Found found = find(source, from);
    if (found != null) {
      throw secondPatch(source, found);
    }
  }

  /** Likewise refuses anything that looks like a change below a patch that ends there. */
  static void requireOnlyProse(Source source, int end) {
    requireNoPatch(source, end);
    Prose prose = new Prose();
    prose.below(source, end, source.size());
    for (Listing listing : prose.listings()) {
      if (listing.asFile()) {
        throw Problem.syntax(
            listing.at(), "this file is no part of the mail's diff", "Add it there.");
      }
    }
  }

  /** A reply may give nothing but whole files. */
  private Patch readListings() {
    try {
      prose.above(source, source.size(), Set.of());
    } catch (Problem strayChange) {
      throw prose.listings().isEmpty() ? UnknownFormat.explain(source) : strayChange;
    }
    if (prose.listings().stream().noneMatch(Listing::asFile)) {
      throw UnknownFormat.explain(source);
    }
    requireWhole(source, 0);
    int first = prose.listings().get(0).at().line() - source.at(0, 0).line();
    PatchHeader header = new Preamble(source, 0, first, true, warnings).header(options.commits());
    Patch empty = new Patch(source.at(first, 0), header.metadata(), List.of());
    return finish(empty, Format.LP1, List.of(), "");
  }

  private List<Patch> read(Found first) {
    Format format = first.format();
    Source text = withoutMargin(first.line(), format);
    // In XGit, prose may stand between the commit metadata and the patch.
    Preamble preamble =
        new Preamble(text, 0, format.heading(text, first.line()), format == Format.XGIT, warnings);
    PatchHeader header = preamble.header(options.commits());
    Opening.Reading reading = format.read(new Opening(text, first.line(), header, options));
    prose.above(text, first.line(), preamble.taken);
    text.padding(first.line(), reading.end()).ifPresent(warnings::add);
    List<Operations> further = readOn(format, text, reading.end(), header);
    List<Patch> patches = new ArrayList<>();
    String own = String.join("\n", text.lines().subList(first.line(), reading.end()));
    // The mails of an mbox are known by its hash and their number.
    own = reading.patches().size() > 1 ? BlobIds.sha1(Utf8.encode(own)) : own;
    for (Patch patch : reading.patches()) {
      patches.add(finish(patch, format, further, own + (patches.isEmpty() ? "" : patches.size())));
    }
    if (options.reverse()) {
      Collections.reverse(patches);
    }
    return List.copyOf(patches);
  }

  /** Reads all that follows the first piece, and returns the further pieces. */
  private List<Operations> readOn(Format format, Source first, int firstEnd, PatchHeader header) {
    List<Operations> pieces = new ArrayList<>();
    Source text = first;
    int end = firstEnd;
    for (Found next; (next = find(text, end)) != null; ) {
      if (next.format() == format) {
        prose.below(text, end, next.line());
      }
      if (next.format() != format || !format.joins(prose.inFence())) {
        throw secondPatch(text, next);
      }
      int heading = Math.max(end, format.heading(text, next.line()));
      new Preamble(text, end, heading, false, warnings)
          .discard("all pieces in a text make one commit, which the first describes");
      text = withoutMargin(next.line(), format);
      Opening.Reading reading = format.read(new Opening(text, next.line(), header, options));
      pieces.add((Operations) ((Patch.Edit) reading.patches().get(0).parts().get(0)).change());
      end = reading.end();
      text.lines().subList(next.line(), end).forEach(line -> furtherText.append("\n" + line));
    }
    prose.below(text, end, text.size());
    requireWhole(text, end);
    return pieces;
  }

  /** The text without the indent of a patch that was pasted into a list, a mail or a string. */
  private Source withoutMargin(int opening, Format format) {
    boolean closes = !format.endMarker.isEmpty();
    // A selection often starts after the indent of its first line.
    boolean below = closes && Spaces.indentEnd(source.line(opening)) == 0;
    String first = source.lineOrEmpty(below ? opening + 1 : opening);
    String margin = first.substring(0, Spaces.indentEnd(first));
    if (margin.isEmpty() || first.isBlank()) {
      return source;
    } else if (closes) {
      // Marker lines may be padded, so only an indent that lasts to the end marker is a margin.
      IntPredicate outside = i -> !source.line(i).startsWith(margin) && !source.line(i).isBlank();
      int stop = source.findIndex(opening + 1, outside.or(i -> format.closesAt(source, i)));
      if (stop == source.size() || outside.test(stop)) {
        return source;
      }
    }
    Consumer<Lines> outdent = lines -> lines.replaceAll(line -> outdented(line, margin));
    return byMargin.computeIfAbsent(margin, unused -> source.edited(margin.length(), outdent));
  }

  private static String outdented(String line, String margin) {
    if (line.startsWith(margin)) {
      return line.substring(margin.length());
    }
    return line.isBlank() ? "" : line;
  }

  private void requireWhole(Source text, int end) {
    if (!options.recount()) {
      prose.requireWhole(text, end);
    }
  }

  /** Makes each edit of a patch an {@link Attempt}. */
  private Patch finish(Patch patch, Format format, List<Operations> further, String text) {
    PatchOptions own = options.forRepo(patch.metadata().repo());
    prose.listings().forEach(listing -> furtherText.append("\n" + listing.lines()));
    long edits = patch.parts().stream().filter(part -> !(part instanceof Patch.Tag)).count();
    List<Patch.Part> parts = new ArrayList<>();
    for (Patch.Part part : patch.parts()) {
      Operations operations = null;
      if (part instanceof Patch.Edit edit) {
        List<Operations> pieces = new ArrayList<>(further);
        pieces.add(0, (Operations) edit.change());
        operations = format.join(pieces);
      }
      if (options.reverse()) {
        operations = operations instanceof DiffChange diff ? diff.reversed() : null;
        if (operations == null) {
          throw irreversible(format, part);
        }
      }
      parts.add(
          operations == null
              ? part
              : new Patch.Edit(part.at(), attempt(operations, own, edits == 1)));
    }
    if (!warnings.isEmpty() || !prose.listings().isEmpty()) {
      parts.add(new Patch.Edit(patch.at(), attempt(patcher -> {}, own, edits == 0)));
    }
    Metadata metadata = options.reverse() ? reverting(patch.metadata()) : patch.metadata();
    String whole = (options.reverse() ? "--reverse\n" : "") + text + furtherText;
    return new Patch(patch.at(), metadata, List.copyOf(parts), whole);
  }

  /** The first edit takes along what was found in the prose. */
  private Attempt attempt(Operations operations, PatchOptions own, boolean whole) {
    Attempt attempt =
        new Attempt(operations, List.copyOf(prose.listings()), own, whole, List.copyOf(warnings));
    prose.listings().clear();
    warnings.clear();
    return attempt;
  }

  private static Problem irreversible(Format format, Patch.Part part) {
    String why = format.title + " does not say all that was there before";
    return Problem.usage(
            "--reverse cannot undo this: " + why,
            "Use git revert, or a diff from git diff --binary without copies.")
        .at(part.at());
  }

  /** The undoing is the user's own work, with the subject that {@code git revert} would give it. */
  private static Metadata reverting(Metadata done) {
    String message = done.message();
    String subject = message == null ? null : "Revert \"" + message.split("\n", 2)[0] + "\"";
    return new Metadata(subject, null, null, done.repo());
  }

  private static Problem secondPatch(Source source, Found found) {
    return source.error(
        found.line(),
        "a second patch starts here: " + found.format().title,
        "Put each patch in a file of its own, or join them into one with no text between.");
  }

  private static @Nullable Found find(Source source, int from) {
    for (int line = from; line < source.size(); line++) {
      Format opening = Format.openingAt(source, line);
      if (opening != null) {
        return new Found(opening, line);
      }
      for (Format format : Format.values()) {
        if (format.isFragment(source, line)) {
          throw UnknownFormat.fragment(source, line, format, from == 0);
        }
      }
    }
    return null;
  }
}
