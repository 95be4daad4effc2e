package dev.edith.patch.match;

import java.util.ArrayList;
import java.util.List;

/**
 * The parts of a file that a hunk's anchors allow.
 *
 * @param blocks in rising order; none if the whole file is allowed
 */
record Scope(List<Block> blocks) {
  static final Scope WHOLE_FILE = new Scope(List.of());

  /** The index of an anchor's line, and that of the first line which starts something else. */
  record Block(int head, int end) {}

  /** Those of the rising starts at which a run of that size touches a block. */
  List<Integer> filter(List<Integer> starts, int size) {
    if (blocks.isEmpty()) {
      return starts;
    }
    List<Integer> inside = new ArrayList<>();
    int next = 0;
    for (Block block : blocks) {
      next = Math.max(next, HunkSearch.firstFrom(starts, block.head() - size + 1));
      for (; next < starts.size() && starts.get(next) <= block.end(); next++) {
        inside.add(starts.get(next));
      }
    }
    return inside;
  }

  /** The line below each anchor. */
  List<Integer> firstLines() {
    return blocks.stream().map(block -> block.head() + 1).toList();
  }
}
