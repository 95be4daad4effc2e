package dev.edith.patch;

import dev.edith.patch.envelope.EnvelopeFormat;
import dev.edith.patch.lp1.Lp1Format;
import dev.edith.patch.mail.MailFormat;
import dev.edith.patch.unified.UnifiedFormat;
import dev.edith.patch.xgit.XgitFormat;
import dev.edith.text.Problem;
import dev.edith.text.Source;
import dev.edith.text.Warning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the patch in a text, whatever its format and whatever prose stands around it. */
public final class Patches {
  static final List<Format> FORMATS =
      List.of(
          new Lp1Format(),
          new XgitFormat(),
          new EnvelopeFormat(),
          new UnifiedFormat(),
          new MailFormat());

  private record Found(Format format, int line) {}

  private Patches() {}

  /**
   * Parses a patch. An mbox gives one for each commit, and any other text exactly one.
   *
   * @param exact whether to forbid loose matches
   * @throws Problem if the text holds no patch, a malformed one, or two
   */
  public static List<Patch> parse(Source source, boolean exact) {
    Found first = find(source, 0);
    if (first == null) {
      throw UnknownFormat.explain(source, FORMATS);
    }
    Format format = first.format();
    Source text = Margin.remove(source, first.line(), format);
    Preamble preamble = new Preamble(text, 0, first.line(), format.ownsPreamble());
    Format.Reading reading =
        format.read(new Format.Opening(text, first.line(), preamble.header(), exact));
    List<Patch> patches = new ArrayList<>(reading.patches());
    List<Patch.Part> parts = new ArrayList<>(patches.get(0).parts());
    List<Warning> warnings = new ArrayList<>(preamble.warnings());
    text.padding(first.line(), reading.end()).ifPresent(warnings::add);
    for (Found next; (next = find(text, reading.end())) != null; ) {
      if (!next.format().equals(format) || !format.joins()) {
        throw secondPatch(text, next);
      }
      Preamble between = new Preamble(text, reading.end(), next.line(), false);
      between.discard("all envelopes in a text make one commit, which the first describes");
      warnings.addAll(between.warnings());
      text = Margin.remove(text, next.line(), format);
      reading = format.read(new Format.Opening(text, next.line(), new PatchHeader(), exact));
      parts.addAll(reading.patches().get(0).parts());
    }
    Patch head = patches.get(0);
    if (!warnings.isEmpty()) {
      parts.add(new Patch.Edit(head.at(), draft -> warnings.forEach(draft::warn)));
    }
    patches.set(0, new Patch(head.at(), head.metadata(), List.copyOf(parts)));
    return List.copyOf(patches);
  }

  /** Refuses a patch, or a piece of one, from line index {@code from} on. */
  public static void requireNoPatch(Source source, int from) {
    Found found = find(source, from);
    if (found != null) {
      throw secondPatch(source, found);
    }
  }

  private static Problem secondPatch(Source source, Found found) {
    return Problem.syntax(
        source.at(found.line(), 0),
        "a second patch starts here: " + found.format().title(),
        "Put each patch in a file of its own, or join them into one with no text between.");
  }

  /** The format of the patch that opens on a line, if one does. */
  static @Nullable Format openingAt(Source source, int line) {
    for (Format format : FORMATS) {
      if (format.opensAt(source, line)) {
        return format;
      }
    }
    return null;
  }

  private static @Nullable Found find(Source source, int from) {
    for (int line = from; line < source.size(); line++) {
      Format opening = openingAt(source, line);
      if (opening != null) {
        return new Found(opening, line);
      }
      for (Format format : FORMATS) {
        if (format.isFragment(source, line)) {
          throw UnknownFormat.fragment(source, line, format, from == 0 ? FORMATS : List.of());
        }
      }
    }
    return null;
  }
}
