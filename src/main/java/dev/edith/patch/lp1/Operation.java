package dev.edith.patch.lp1;

import dev.edith.text.Location;
import java.util.List;

/**
 * One LP1 operation.
 *
 * @param occurrence which match, from 1; 0 asks for the only one
 * @param match empty where the kind seeks nothing
 */
record Operation(Location at, Kind kind, int occurrence, List<String> match, List<String> added) {
  enum Kind {
    REPLACE("replace"),
    INSERT_AFTER("insert-after"),
    INSERT_BEFORE("insert-before"),
    ERASE("erase"),
    APPEND("append"),
    PREPEND("prepend"),
    ADD_NEWLINE("add-final-newline"),
    DROP_NEWLINE("drop-final-newline");

    final String logName;

    Kind(String logName) {
      this.logName = logName;
    }
  }
}
