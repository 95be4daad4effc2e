package dev.edith.patch.unified;

import dev.edith.change.Entry;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;

/** Reads the text that stands in a diff for what is not a file. */
final class Contents {
  private Contents() {}

  static Entry link(String name, byte[] bytes) {
    String target = Utf8.decode(bytes);
    if (target.isEmpty() || target.indexOf('\0') >= 0 || Utf8.nextEscape(target, 0) >= 0) {
      throw Problem.refused(
          name, " would link to a name that is empty, or holds a NUL, or is not UTF-8");
    }
    return new Entry.Link(target);
  }

  static Entry submodule(String name, byte[] bytes) {
    String line = Utf8.decode(bytes).strip();
    if (line.endsWith("-dirty")) {
      throw Problem.refused(name, " had uncommitted changes, which the diff does not hold")
          .hint("Commit them there, or make the diff with --ignore-submodules=dirty.");
    }
    if (!line.matches(Entry.Submodule.LABEL + "(?!0+$)([0-9a-f]{40}|[0-9a-f]{64})")) {
      throw Problem.refused(name, " is a submodule, but the diff gives it no commit")
          .hint("Its one line is '" + Entry.Submodule.LABEL + "' and a commit's whole id.");
    }
    return new Entry.Submodule(line.substring(Entry.Submodule.LABEL.length()));
  }
}
