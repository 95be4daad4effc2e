package dev.edith.run;

import dev.edith.scenario.Heredoc;
import dev.edith.text.Encoding;
import dev.edith.text.Io;
import dev.edith.text.Limits;
import dev.edith.text.Lines;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/** {@code --update}: collects what tests printed, and rewrites the heredocs that got it wrong. */
final class Updates {
  private static final int LARGEST = Limits.MIB;

  /** Several tests can share a heredoc, through RUNTEST or an include. */
  private static final class Seen {
    final Heredoc heredoc;
    final Set<String> texts = new HashSet<>();
    boolean failed;
    boolean tooLarge;
    boolean crashed;

    Seen(Heredoc heredoc) {
      this.heredoc = heredoc;
    }
  }

  private final Path folder;

  /** By file and then by line, from the last, so that a rewrite shifts none that is yet to come. */
  private final Map<Path, Map<Integer, Seen>> files = new TreeMap<>();

  Updates(Path folder) {
    this.folder = folder;
  }

  synchronized void observe(Heredoc heredoc, boolean held, boolean crashed, Comparison found) {
    Path file = folder.resolve(heredoc.source().name()).normalize();
    var ofFile = files.computeIfAbsent(file, unused -> new TreeMap<>(Collections.reverseOrder()));
    Seen seen = ofFile.computeIfAbsent(heredoc.opening().line(), unused -> new Seen(heredoc));
    seen.failed |= !held;
    seen.crashed |= !held && crashed;
    seen.tooLarge |= !held && found.output().size() > LARGEST;
    seen.texts.add(held ? heredoc.text() : found.asExpectation(LARGEST));
  }

  /** Says of each heredoc that failed whether it was rewritten. */
  synchronized void write(Consumer<String> notes) {
    files.forEach(
        (file, all) -> {
          List<Seen> failed = all.values().stream().filter(seen -> seen.failed).toList();
          if (!failed.isEmpty()) {
            Io.get("update " + file, () -> update(file, failed)).forEach(notes);
          }
        });
  }

  private static List<String> update(Path file, List<Seen> failed) throws IOException {
    byte[] before = Files.readAllBytes(file);
    Encoding encoding = Encoding.of(before);
    Lines lines = Lines.of(encoding.decode(before));
    boolean edited = !lines.equals(failed.get(0).heredoc.source().lines());
    boolean changed = false;
    List<String> notes = new ArrayList<>();
    for (Seen seen : failed) {
      String obstacle =
          edited ? "the file was edited during the run" : rewrite(lines, seen, encoding);
      String place = seen.heredoc.source().name() + ":" + (seen.heredoc.opening().line() + 1);
      notes.add(
          0, obstacle.isEmpty() ? "Updated " + place : "Did not update " + place + ": " + obstacle);
      changed |= obstacle.isEmpty();
    }
    if (changed) {
      Io.replace(file, encoding.encode(Utf8.decode(lines.toBytes())));
    }
    return notes;
  }

  /** Returns what kept it from doing so, or nothing. */
  private static String rewrite(Lines lines, Seen seen, Encoding encoding) {
    String text = seen.texts.iterator().next();
    if (seen.crashed) {
      return "the command could not run, or its exit code was not the expected one";
    } else if (seen.tooLarge) {
      return "the output is larger than " + LARGEST / Limits.MIB + " MiB";
    } else if (seen.texts.size() > 1) {
      return "the tests that share it printed different things";
    }
    boolean storable = encoding.decode(encoding.encode(text)).equals(text);
    return storable && seen.heredoc.rewrite(lines, text)
        ? ""
        : "a heredoc cannot hold this output, as when its lines end in CRLF";
  }
}
