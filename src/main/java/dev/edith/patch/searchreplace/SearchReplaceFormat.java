package dev.edith.patch.searchreplace;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.patch.Operations;
import dev.edith.text.Source;
import java.util.List;

/**
 * SEARCH/REPLACE blocks. Each is read as a piece of its own, so that prose may stand between them.
 */
public final class SearchReplaceFormat extends Format {
  public SearchReplaceFormat() {
    super("a SEARCH/REPLACE block", "<<<<<<< SEARCH", ">>>>>>> REPLACE");
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return Marker.SEARCH.is(Margin.trim(source.line(line)));
  }

  @Override
  public boolean isFragment(Source source, int line) {
    String text = Margin.trim(source.line(line));
    return Marker.SEARCH.resembles(text)
        || Marker.REPLACE.resembles(text)
        || text.startsWith("<write_to_file>");
  }

  @Override
  public boolean closesAt(Source source, int line) {
    return Marker.REPLACE.is(Margin.trim(source.line(line)));
  }

  @Override
  public int heading(Source source, int opening) {
    return BlockHeading.above(source, opening).start();
  }

  @Override
  public boolean joins(boolean fenced) {
    return true;
  }

  @Override
  public Operations join(List<Operations> pieces) {
    return new SearchReplaceChange(
        pieces.stream().flatMap(it -> ((SearchReplaceChange) it).blocks().stream()).toList());
  }

  @Override
  public Reading read(Opening opening) {
    int end = SearchBlock.end(opening.source(), opening.line());
    SearchBlock block = SearchBlock.read(opening.source(), opening.line(), end);
    return opening.read(new SearchReplaceChange(List.of(block)), end + 1);
  }
}
