package dev.edith.edit;

import dev.edith.edit.EditSection.Instruction;
import dev.edith.regex.Match;
import dev.edith.regex.PythonRegex;
import dev.edith.regex.Template;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Location;
import dev.edith.text.Problem;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** REPLACE: Python's {@code re.sub} over the file's text, with every line ending as a line feed. */
record Replace(PythonRegex regex, Template template, boolean all, Location at)
    implements Instruction {

  /** The search for a second match may not hold the edit up. */
  private static final Duration SECOND_LOOK = Limits.REGEX_TIME.dividedBy(10);

  @Override
  public void applyTo(EditTarget target) {
    Rewrite rewrite = new Rewrite(target.lines, target.from(), target.to());
    PythonRegex.Search search = regex.matchesIn(rewrite.searched);
    Match match = search.next();
    if (match == null) {
      throw Misses.of(this, target);
    }

    for (; match != null; match = all ? search.next() : null) {
      String replacement = template.expand(match);
      target.grow((long) replacement.length() - (match.end() - match.start()), at);
      rewrite.replace(match.start(), match.end(), replacement);
    }
    List<Lines.Splice> splices = rewrite.finish();
    Match second = all || target.isConfined() ? null : another(search);
    if (second != null) {
      target.warnAmbiguous("REPLACE", at, splices.get(0).from(), rewrite.reach(second.start()));
    }
    target.splice("REPLACE", splices, -1);
  }

  private static @Nullable Match another(PythonRegex.Search search) {
    try {
      return search.within(SECOND_LOOK).next();
    } catch (Problem pastLimit) {
      return null;
    }
  }
}
