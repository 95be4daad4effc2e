package dev.edith.patch.reader;

import dev.edith.patch.HunkHeader;
import dev.edith.patch.Opening;
import dev.edith.patch.Operations;
import dev.edith.patch.envelope.EnvelopeParser;
import dev.edith.patch.lp1.Lp1Parser;
import dev.edith.patch.searchreplace.BlockHeading;
import dev.edith.patch.searchreplace.Marker;
import dev.edith.patch.searchreplace.SearchBlock;
import dev.edith.patch.searchreplace.SearchReplaceChange;
import dev.edith.patch.unified.DiffChange;
import dev.edith.patch.unified.DiffParser;
import dev.edith.patch.xgit.Block;
import dev.edith.patch.xgit.XgitParser;
import dev.edith.text.Source;
import dev.edith.text.Spaces;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The notations for patches. Each is asked about each line, from the top, until one opens; that
 * format alone then reads on to its end, so a patch's content is never detected.
 */
enum Format {
  LP1("an LP1 patch", "LP1", "END"),
  XGIT("an XGit patch", "=== instruction: \"path\" ===", XgitParser.EOF),
  ENVELOPE("an envelope", EnvelopeParser.BEGIN, EnvelopeParser.END),
  /** Each block is a piece of its own, so that prose may stand between them. */
  SEARCH_REPLACE("a SEARCH/REPLACE block", "<<<<<<< SEARCH", ">>>>>>> REPLACE"),
  DIFF("a unified diff", "--- a/path", ""),
  MAIL("a mail from git format-patch", "From: Name <email>", "");

  final String title;
  final String firstLine;

  /** Empty if the format has none. */
  final String endMarker;

  Format(String title, String firstLine, String endMarker) {
    this.title = title;
    this.firstLine = firstLine;
    this.endMarker = endMarker;
  }

  /** The format of the patch that opens on a line, at whatever indent, if one does. */
  static @Nullable Format openingAt(Source source, int line) {
    return Stream.of(values()).filter(it -> it.opensAt(source, line)).findFirst().orElse(null);
  }

  private boolean opensAt(Source source, int line) {
    String text = Spaces.trim(source.line(line));
    return switch (this) {
      case LP1 -> text.equals(firstLine) && Lp1Parser.continuesBelow(source, line);
      case XGIT -> Block.opens(text);
      case ENVELOPE -> text.equals(firstLine);
      case SEARCH_REPLACE -> Marker.SEARCH.is(text);
      case DIFF -> DiffParser.startsFile(source, line);
      case MAIL -> Mbox.opensAt(source, line);
    };
  }

  /** Whether the line can only be a piece of such a patch, which must not pass for prose. */
  boolean isFragment(Source source, int line) {
    String text = Spaces.trim(source.line(line));
    return switch (this) {
      case LP1 -> Lp1Parser.isFragment(source, line);
      case XGIT -> text.equals(XgitParser.END);
      case ENVELOPE -> EnvelopeParser.namesFile(text);
      case SEARCH_REPLACE -> Marker.isResembledBy(text) || text.startsWith("<write_to_file>");
      case DIFF -> text.equals("@@ ... @@") || HunkHeader.hasNumbers(text);
      case MAIL -> false;
    };
  }

  /** Whether the line is the end marker, at whatever indent. */
  boolean closesAt(Source source, int line) {
    String text = Spaces.trim(source.line(line));
    return switch (this) {
      case LP1 -> text.equals(endMarker) && Lp1Parser.isCompleteAbove(source, line);
      case XGIT, ENVELOPE -> text.equals(endMarker);
      case SEARCH_REPLACE -> Marker.REPLACE.is(text);
      case DIFF, MAIL -> false;
    };
  }

  /** The first of the lines above an opening that belong to the patch, such as a file's name. */
  int heading(Source source, int opening) {
    return this == SEARCH_REPLACE ? BlockHeading.above(source, opening).start() : opening;
  }

  Opening.Reading read(Opening opening) {
    return switch (this) {
      case LP1 -> new Lp1Parser(opening).read();
      case XGIT -> new XgitParser(opening).read();
      case ENVELOPE -> new EnvelopeParser(opening).read();
      case SEARCH_REPLACE -> SearchBlock.read(opening);
      case DIFF -> DiffParser.read(opening);
      case MAIL -> Mbox.read(opening);
    };
  }

  /** Whether a further piece in this format, in a fence or not, is part of the same patch. */
  boolean joins(boolean fenced) {
    return this == ENVELOPE || this == SEARCH_REPLACE || (this == DIFF && fenced);
  }

  /** The pieces of one patch as a whole. There is only one, unless the format {@link #joins}. */
  Operations join(List<Operations> pieces) {
    return switch (this) {
      case SEARCH_REPLACE -> SearchReplaceChange.join(pieces);
      case DIFF -> DiffChange.join(pieces);
      default -> Operations.inOrder(pieces);
    };
  }
}
