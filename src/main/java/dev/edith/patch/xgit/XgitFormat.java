package dev.edith.patch.xgit;

import dev.edith.patch.Format;
import dev.edith.patch.Margin;
import dev.edith.text.Source;

/** XGit: blocks that each name an instruction and a path, with parameters and a body. */
public final class XgitFormat extends Format {
  public static final String END = "=== end ===";
  public static final String EOF = "=== PATCH EOF ===";

  public XgitFormat() {
    super("an XGit patch", "=== instruction: \"path\" ===", EOF);
  }

  @Override
  public boolean opensAt(Source source, int line) {
    return Block.opens(Margin.trim(source.line(line)));
  }

  @Override
  public boolean isFragment(Source source, int line) {
    return Margin.trim(source.line(line)).equals(END);
  }

  @Override
  public boolean ownsPreamble() {
    return true;
  }

  @Override
  public Reading read(Opening opening) {
    return new XgitParser(opening).read();
  }
}
