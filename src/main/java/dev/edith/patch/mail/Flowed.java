package dev.edith.patch.mail;

import dev.edith.change.FileChange;
import dev.edith.patch.Operations;
import dev.edith.patch.Patcher;
import dev.edith.text.Location;
import dev.edith.text.Warning;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A diff that came as {@code format=flowed}, which cannot carry a space at the end of a line. */
record Flowed(Location at, Operations diff) implements Operations {
  @Override
  public void applyTo(Patcher patcher) {
    patcher
        .draft()
        .warn(
            new Warning(
                at,
                "the mail was sent as format=flowed, so spaces at the ends of lines may be lost"));
    diff.applyTo(patcher);
  }

  @Override
  public @Nullable Operations reversed() {
    Operations undo = diff.reversed();
    return undo == null ? null : new Flowed(at, undo);
  }

  @Override
  public @Nullable Predicate<List<FileChange>> namesBlobs() {
    return diff.namesBlobs();
  }
}
