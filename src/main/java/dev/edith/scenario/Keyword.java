package dev.edith.scenario;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The table of sections: each one's word, the punctuation that it takes, and its reader. */
enum Keyword {
  COMMAND("command", "::", "command: make test", SettingSections::command),
  BUILD("build", "::", "build: make", SettingSections::build),
  RUNNER("runner", ":", "runner: junit", SettingSections::runner),
  TYPECHECK("typecheck", "::", "typecheck: npx tsc --noEmit", SettingSections::typeCheck),
  SETUP("setup", "::", "setup: npm ci", SettingSections::setup),
  SUITE("suite", ":", "suite: core", SettingSections::suite),
  SUITES("suites", ":", "suites: core app", SettingSections::suites),
  ENV("env", ":", "env: NAME=value", SettingSections::env),
  STDIN("stdin", "::", "stdin:: EOF", SettingSections::stdin),
  TIMEOUT("timeout", ":", "timeout: 30s", SettingSections::timeout),
  WRITABLE("writable", ":", "writable: ~/.cache/tool", SettingSections::writable),
  INPUT("input", "(:", "input (folder):", SettingSections::input),
  CHECKOUT("checkout", "(:", "checkout:", ChangeSections::checkout),
  COPY("copy", ":", "copy: source -> target", ChangeSections::copy),
  FILE("file", "(::", "file (name):: EOF", ChangeSections::file),
  EDIT("edit", "*(:", "edit (name):", ChangeSections::edit),
  PATCH("patch", "*(::", "patch (file):' or 'patch:: EOF", ChangeSections::patch),
  INCLUDE("include", "*(:", "include (file):", Include::read),
  TEST("test", ":", "test: name", TestSections::test),
  EXITCODE("EXITCODE", "", "EXITCODE 0", TestSections::exitCode),
  STDOUT("stdout", "/::", "stdout: text", TestSections::stream),
  STDERR("stderr", "/::", "stderr: text", TestSections::stream),
  RUN("RUN", "", "RUN", TestSections::run),
  RUNTEST("RUNTEST", "", "RUNTEST: name", TestSections::runTest),
  SUCCESS("success", "(::", "success: text", TestSections::outcome),
  FAILURE("failure", "(::", "failure: text", TestSections::outcome),
  PASS("pass", ":", "pass: name", TestSections::pass),
  MUTANT("mutant", "(:", "mutant: name", TestSections::mutant),
  MUTATE("mutate", "(:", "mutate: src", TestSections::mutate);

  /** Reads the rest of a section, and leaves the cursor at the start of the line after it. */
  interface Reader {
    Section read(SectionHeader header);
  }

  private static final Map<String, Keyword> BY_WORD =
      Arrays.stream(values()).collect(Collectors.toMap(k -> k.word, Function.identity()));

  final String word;
  final String example;
  private final String punctuation;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a reference to a static method.
  final Reader reader;

  Keyword(String word, String punctuation, String example, Reader reader) {
    this.word = word;
    this.punctuation = punctuation;
    this.example = example;
    this.reader = reader;
  }

  static @Nullable Keyword of(String word) {
    return BY_WORD.get(word);
  }

  static List<String> words() {
    return Arrays.stream(values()).map(keyword -> keyword.word).toList();
  }

  boolean takes(String mark) {
    return punctuation.contains(mark);
  }

  boolean needsColon() {
    return takes(":");
  }
}
