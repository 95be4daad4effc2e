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
    REPLACE("R", "replace"),
    INSERT_AFTER("I", "insert-after"),
    INSERT_BEFORE("P", "insert-before"),
    ERASE("E", "erase"),
    APPEND("T", "append"),
    PREPEND("B", "prepend"),
    ADD_NEWLINE("N +", "add-final-newline"),
    DROP_NEWLINE("N -", "drop-final-newline");

    final String command;
    final String logName;

    Kind(String command, String logName) {
      this.command = command;
      this.logName = logName;
    }
  }
}
