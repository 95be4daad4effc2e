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
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** {@code --update}: collects what tests printed, and rewrites the heredocs that got it wrong. */
final class Updates {
  private static final int LARGEST = Limits.MIB;

  /** What one test printed. Several can share a heredoc, through RUNTEST or an include. */
  private record Seen(Heredoc heredoc, String text, boolean held, boolean crashed, int size) {}

  private final Path folder;

  /** By file and then by line, from the last, so that a rewrite shifts none that is yet to come. */
  private final Map<Path, Map<Integer, List<Seen>>> files = new TreeMap<>();

  Updates(Path folder) {
    this.folder = folder;
  }

  synchronized void observe(Heredoc heredoc, boolean held, boolean crashed, Comparison found) {
    Path file = folder.resolve(heredoc.source().name()).normalize();
    var ofFile = files.computeIfAbsent(file, unused -> new TreeMap<>(Collections.reverseOrder()));
    String text = held ? heredoc.text() : found.asExpectation(LARGEST);
    Seen seen = new Seen(heredoc, text, held, crashed, found.output().size());
    ofFile.computeIfAbsent(heredoc.opening().line(), unused -> new ArrayList<>()).add(seen);
  }

  /** Says of each heredoc that failed whether it was rewritten. */
  synchronized void write(Consumer<String> notes) {
    for (var file : files.entrySet()) {
      List<List<Seen>> failed = new ArrayList<>(file.getValue().values());
      failed.removeIf(tests -> tests.stream().allMatch(Seen::held));
      if (!failed.isEmpty()) {
        Io.get("update " + file.getKey(), () -> update(file.getKey(), failed)).forEach(notes);
      }
    }
  }

  private static List<String> update(Path file, List<List<Seen>> failed) throws IOException {
    byte[] before = Files.readAllBytes(file);
    Encoding encoding = Encoding.of(before);
    Lines lines = Lines.of(encoding.decode(before));
    boolean edited = !lines.equals(failed.get(0).get(0).heredoc.source().lines());
    boolean changed = false;
    List<String> notes = new ArrayList<>();
    for (List<Seen> tests : failed) {
      Heredoc heredoc = tests.get(0).heredoc;
      String obstacle =
          edited ? "the file was edited during the run" : rewrite(lines, tests, encoding);
      String place = heredoc.source().name() + ":" + (heredoc.opening().line() + 1);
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
  private static String rewrite(Lines lines, List<Seen> tests, Encoding encoding) {
    String text = tests.get(0).text;
    if (tests.stream().anyMatch(seen -> !seen.held && seen.crashed)) {
      return "the command could not run, or its exit code was not the expected one";
    } else if (tests.stream().anyMatch(seen -> !seen.held && seen.size > LARGEST)) {
      return "the output is larger than " + LARGEST / Limits.MIB + " MiB";
    } else if (!tests.stream().allMatch(seen -> seen.text.equals(text))) {
      return "the tests that share it printed different things";
    }
    boolean storable = encoding.decode(encoding.encode(text)).equals(text);
    return storable && tests.get(0).heredoc.rewrite(lines, text)
        ? ""
        : "a heredoc cannot hold this output, as when its lines end in CRLF";
  }
}
