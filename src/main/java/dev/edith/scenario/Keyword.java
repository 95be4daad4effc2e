package dev.edith.scenario;

import dev.edith.text.Spelling;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The table of sections: the punctuation that each takes, an example, and its reader. */
enum Keyword {
  COMMAND("::", "command: make test", SettingSections::shell),
  BUILD("::", "build: make", SettingSections::shell),
  RUNNER(":", "runner: junit", SettingSections::runner),
  TYPECHECK("::", "typecheck: npx tsc --noEmit", SettingSections::shell),
  SETUP("::", "setup: npm ci", SettingSections::shell),
  SUITE(":", "suite: core", SettingSections::suite),
  SUITES(":", "suites: core app", SettingSections::suites),
  ENV(":", "env: NAME=value", SettingSections::env),
  STDIN("::", "stdin:: EOF", SettingSections::stdin),
  TIMEOUT(":", "timeout: 30s", SettingSections::timeout),
  WRITABLE(":", "writable: ~/.cache/tool", SettingSections::writable),
  INPUT("(:", "input (folder):", SettingSections::input),
  CHECKOUT("(:", "checkout:", ChangeSections::checkout),
  COPY(":", "copy: source -> target", ChangeSections::copy),
  FILE("(::", "file (name):: EOF", ChangeSections::file),
  EDIT("*(:", "edit (name):", ChangeSections::edit),
  PATCH("*(::", "patch (file):' or 'patch:: EOF", ChangeSections::patch),
  INCLUDE("*(:", "include (file):", header -> header.file.include(header)),
  TEST(":", "test: name", TestSections::test),
  EXITCODE("", "EXITCODE 0", TestSections::exitCode),
  STDOUT("/::", "stdout: text", TestSections::stream),
  STDERR("/::", "stderr: text", TestSections::stream),
  RUN("", "RUN", TestSections::run),
  RUNTEST("", "RUNTEST: name", TestSections::runTest),
  SUCCESS("(::", "success: text", TestSections::outcome),
  FAILURE("(::", "failure: text", TestSections::outcome),
  PASS(":", "pass: name", TestSections::pass),
  MUTANT("(:", "mutant: name", TestSections::mutant),
  MUTATE("(:", "mutate: src", TestSections::mutate);

  final String word;
  final String example;
  private final String punctuation;

  /** Reads the rest of a section, and leaves the cursor at the start of the line after it. */
  @SuppressWarnings("ImmutableEnumChecker") // None has any state.
  final Function<SectionText, Section> reader;

  Keyword(String punctuation, String example, Function<SectionText, Section> reader) {
    this.word = punctuation.isEmpty() ? name() : name().toLowerCase(Locale.ROOT);
    this.punctuation = punctuation;
    this.example = example;
    this.reader = reader;
  }

  static @Nullable Keyword of(String word) {
    return Arrays.stream(values()).filter(each -> each.word.equals(word)).findAny().orElse(null);
  }

  static Optional<String> nearest(String word) {
    return Spelling.nearest(word, Arrays.stream(values()).map(each -> each.word).toList());
  }

  boolean takes(String mark) {
    return punctuation.contains(mark);
  }
}
