package dev.edith.runner.node;

import dev.edith.change.TreePath;
import dev.edith.runner.child.Framework;
import dev.edith.runner.child.Launch;
import dev.edith.runner.child.Message;
import dev.edith.runner.child.Recording;
import dev.edith.runner.child.Scripts;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Node runners. They differ only in their JavaScript modules. */
public enum NodeFramework implements Framework {
  VITEST,
  JEST,
  MOCHA;

  private static final String MODULES =
      "calls child coverage file-access file-run file-watch fresh-imports jest-probe jest-tests"
          + " jest-transforms leftovers line-counters mocha-probe mocha-tests observe probe"
          + " process-suite recording sandbox session shared-state test-main test-process ts-jest-types"
          + " vitest-plan vitest-probe vitest-server vitest-suite vitest-tests vitest3-worker";

  private static final String RECORDINGS = "recordings";

  /** A declaration file cannot hold a statement. */
  private static final Pattern BREAKABLE = Pattern.compile("(?<!\\.d)\\.[cm]?[jt]sx?$|\\.json$");

  @Override
  public Map<String, String> probe(Path scratch, Map<String, String> environment)
      throws IOException {
    Scripts.unpack(NodeFramework.class, MODULES, ".mjs", scratch);
    Files.createDirectory(scratch.resolve(RECORDINGS));
    String options = environment.getOrDefault("NODE_OPTIONS", "") + " " + probeOption(scratch);
    return Map.of("EDITH_PROBE", toString(), "NODE_OPTIONS", options.strip());
  }

  @Override
  public String probed(String command, Path scratch) {
    String setting = "NODE_OPTIONS='" + probeOption(scratch) + " '";
    return command.replaceAll("(?<![\\w'\"])NODE_OPTIONS=", Matcher.quoteReplacement(setting));
  }

  @Override
  public Launch launch(Recording recording) throws IOException {
    Message invocation = Scripts.invocation(recording.scratch().resolve(RECORDINGS), this);
    NodeCommand command = new NodeCommand(toString(), invocation.texts("environment"));
    boolean onlyTests = command.onlyTests(recording.setup().command());
    List<?> script = List.of(recording.scratch().resolve("child.mjs"), recording.root(), onlyTests);
    return Scripts.launch(this, invocation, script, /* builds= */ false, onlyTests);
  }

  /** The statement goes last, where it disturbs no {@code #!} line, directive or pragma. */
  @Override
  public byte[] broken(TreePath path, byte[] source) {
    return BREAKABLE.matcher(path.name()).find()
        ? Utf8.encode(Utf8.decode(source) + "\n;throw new Error(\"a deliberate break\");\n")
        : source;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** As a URL, the path holds nothing that Node or the shell would split. */
  private static String probeOption(Path scratch) {
    return "--import=" + scratch.resolve("probe.mjs").toUri().toASCIIString().replace("'", "%27");
  }
}
