package dev.edith.engine;

/** What makes a run. */
enum Via {
  COMMAND,
  WARM
}
