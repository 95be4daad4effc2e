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

/** The store of a SHA-256 repository, which only the installed git can read. */
public record GitCliStore(GitProcess programs) implements Store {
  private static final String NEEDS = "a SHA-256 repository";

  @Override
  public Optional<String> resolve(String revision) {
    return ask("rev-parse", "-q", "--verify", "--end-of-options", revision);
  }

  @Override
  public Optional<String> ref(String name) {
    return ask("show-ref", "--verify", "--hash", name);
  }

  @Override
  public Map<String, String> refs(String... prefixes) {
    List<String> arguments =
        new ArrayList<>(List.of("for-each-ref", "--format=%(refname) %(objectname)"));
    arguments.addAll(List.of(prefixes));
    Map<String, String> refs = new TreeMap<>();
    ask(arguments.toArray(String[]::new))
        .orElse("")
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(words -> refs.put(words[0], words[1]));
    return refs;
  }

  @Override
  public String headRef() {
    return ask("symbolic-ref", "-q", "HEAD").orElse("HEAD");
  }

  @Override
  public byte[] read(int type, String id) {
    String name = Constants.typeString(type);
    String needs = "fetching the absent " + name + " " + id;
    Subprocess.Exit exit = programs.git(needs, GitProcess.NO_INPUT, "cat-file", name, id);
    return exit.orThrow(Problem.Kind.BLOCKED, "the repository lacks the " + name + " " + id).out();
  }

  @Override
  public String idOf(int type, byte[] content) {
    MessageDigest digest = sha256();
    digest.update((Constants.typeString(type) + " " + content.length + "\0").getBytes(US_ASCII));
    return HexFormat.of().formatHex(digest.digest(content));
  }

  @Override
  public void write(int type, byte[] content) {
    String name = Constants.typeString(type);
    programs
        .git(NEEDS, content, "hash-object", "-w", "-t", name, "--stdin")
        .orThrow(Problem.Kind.BLOCKED, "git cannot store a " + name);
  }

  @Override
  public void move(RefMove move) {
    // edith runs the reference-transaction hook itself.
    String[] arguments = {
      "-c",
      "core.hooksPath=/dev/null",
      "update-ref",
      "-m",
      move.reason(),
      move.name(),
      move.to(),
      move.fromOrZeros()
    };
    programs
        .git(NEEDS, GitProcess.NO_INPUT, arguments)
        .orThrow(Problem.Kind.BLOCKED, "git cannot move " + move.name());
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private Optional<String> ask(String... arguments) {
    Subprocess.Exit exit = programs.git(NEEDS, GitProcess.NO_INPUT, arguments);
    return exit.code() == 0 ? Optional.of(exit.text()) : Optional.empty();
  }
}
