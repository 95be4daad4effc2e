package dev.edith.git;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectInserter;

/**
 * The store that asks the installed git.
 *
 * @param needs the setting that calls for git
 */
public record GitCliStore(GitProcess programs, String needs, boolean sha256) implements Store {
  @Override
  public Optional<String> resolve(String revision) {
    Subprocess.Exit exit =
        programs.git(
            needs,
            GitProcess.NO_INPUT,
            "rev-parse",
            "-q",
            "--verify",
            "--end-of-options",
            revision);
    return exit.code() == 0 ? Optional.of(exit.text()) : Optional.empty();
  }

  @Override
  public Optional<String> ref(String name) {
    // rev-parse would also take a branch or a tag that has this full name as its short one.
    return name.startsWith("refs/")
        ? Optional.ofNullable(refs(name).get(name))
        : programs.ask(needs, "rev-parse", "-q", "--verify", name);
  }

  @Override
  public Map<String, String> refs(String... prefixes) {
    List<String> arguments =
        new ArrayList<>(List.of("for-each-ref", "--format=%(refname) %(objectname)"));
    arguments.addAll(List.of(prefixes));
    Map<String, String> refs = new TreeMap<>();
    programs
        .ask(needs, arguments.toArray(String[]::new))
        .orElse("")
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(words -> refs.put(words[0], words[1]));
    return refs;
  }

  @Override
  public String headRef() {
    return programs.ask(needs, "symbolic-ref", "-q", "HEAD").orElse("HEAD");
  }

  @Override
  public byte[] read(int type, String id) {
    String name = Constants.typeString(type);
    Subprocess.Exit exit =
        programs.git(needs, GitProcess.NO_INPUT, "--no-replace-objects", "cat-file", name, id);
    return exit.orThrow(Problem.Kind.BLOCKED, "the repository lacks the " + name + " " + id).out();
  }

  @Override
  public String idOf(int type, byte[] content) {
    if (!sha256) {
      return new ObjectInserter.Formatter().idFor(type, content).name();
    }
    MessageDigest digest = newSha256();
    digest.update((Constants.typeString(type) + " " + content.length + "\0").getBytes(US_ASCII));
    return HexFormat.of().formatHex(digest.digest(content));
  }

  @Override
  public void write(int type, byte[] content) {
    String name = Constants.typeString(type);
    programs
        .git(needs, content, "hash-object", "-w", "-t", name, "--stdin")
        .orThrow(Problem.Kind.BLOCKED, "git cannot store a " + name);
  }

  public static MessageDigest newSha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
