package dev.edith.process;

/** Removes ANSI escape sequences from a stream that arrives in pieces. */
final class AnsiFilter {
  private static final byte ESCAPE = 0x1B;
  private static final byte BELL = 0x07;

  private enum State {
    TEXT,
    ESCAPED,
    INTERMEDIATE,
    CONTROL,
    STRING
  }

  private State state = State.TEXT;

  /** Filters the first {@code length} bytes in place, and returns how many are left. */
  int filter(byte[] bytes, int length) {
    int kept = 0;
    for (int i = 0; i < length; i++) {
      byte b = bytes[i];
      if ((state == State.TEXT && b != ESCAPE) || !swallows(b)) {
        bytes[kept++] = b;
      }
    }
    return kept;
  }

  private boolean swallows(byte b) {
    if (b == ESCAPE) {
      state = State.ESCAPED;
      return true;
    }
    // A sequence that is cut short ends at its line, so that it cannot hide what follows.
    if (state == State.STRING ? b == '\n' : b < ' ' || b > '~') {
      state = State.TEXT;
      return false;
    }
    state =
        switch (state) {
          case ESCAPED -> afterEscape(b);
          case INTERMEDIATE -> b < '0' ? State.INTERMEDIATE : State.TEXT;
          case CONTROL -> b < '@' ? State.CONTROL : State.TEXT;
          case STRING -> b == BELL ? State.TEXT : State.STRING;
          case TEXT -> State.TEXT;
        };
    return true;
  }

  private static State afterEscape(byte b) {
    if (b == '[') {
      return State.CONTROL;
    }
    if ("]P^_X".indexOf(b) >= 0) {
      return State.STRING;
    }
    return b < '0' ? State.INTERMEDIATE : State.TEXT;
  }
}
