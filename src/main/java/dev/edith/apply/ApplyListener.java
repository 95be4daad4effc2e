package dev.edith.apply;

import dev.edith.text.Warning;

/** Follows an apply as it goes. No text has been made printable yet. */
public interface ApplyListener {
  default void done(Applied.Done patch) {}

  default void attempted(Applied.Attempt candidate) {}

  default void warning(Warning warning) {}

  /** A line from a hook, or a word on what edith is busy with. */
  void progress(String line);
}
