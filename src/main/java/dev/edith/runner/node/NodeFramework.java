package dev.edith.runner.node;

import dev.edith.change.TreePath;
import dev.edith.runner.Unsupported;
import dev.edith.runner.child.Framework;
import dev.edith.runner.child.Launch;
import dev.edith.runner.child.Message;
import dev.edith.runner.child.Recording;
import dev.edith.runner.child.Scripts;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The Node runners. They differ only in their JavaScript modules. */
public enum NodeFramework implements Framework {
  VITEST("vitest-plan vitest-probe vitest-server vitest-suite vitest-tests vitest3-worker"),
  JEST("jest-probe jest-tests jest-transforms ts-jest-types"),
  MOCHA("mocha-probe mocha-tests");

  private static final String SHARED_MODULES =
      "calls child coverage file-access file-run file-watch fresh-imports leftovers line-counters"
          + " probe process-suite recording sandbox session shared-state test-process";

  private static final String RECORDINGS = "recordings";

  /** A declaration file cannot hold a statement. */
  private static final Pattern SCRIPT = Pattern.compile("(?<!\\.d)\\.[cm]?[jt]sx?$");

  private final String name = name().toLowerCase(Locale.ROOT);
  private final String ownModules;

  NodeFramework(String ownModules) {
    this.ownModules = ownModules;
  }

  @Override
  public Map<String, String> probe(Path scratch, Map<String, String> environment)
      throws IOException {
    Scripts.unpack(NodeFramework.class, SHARED_MODULES + " " + ownModules, ".mjs", scratch);
    Files.createDirectory(scratch.resolve(RECORDINGS));
    String options = environment.getOrDefault("NODE_OPTIONS", "") + " " + probeOption(scratch);
    return Map.of("EDITH_PROBE", name, "NODE_OPTIONS", options.strip());
  }

  @Override
  public String probed(String command, Path scratch) {
    String setting = "NODE_OPTIONS='" + probeOption(scratch) + " '";
    return command.replaceAll("(?<![\\w'\"])NODE_OPTIONS=", Matcher.quoteReplacement(setting));
  }

  @Override
  public Launch launch(Recording recording) throws IOException, Unsupported {
    Path file = Scripts.onlyRecording(recording.scratch().resolve(RECORDINGS), name);
    Message invocation = Message.parse(Files.readString(file));
    if (!invocation.text("unsupported").isEmpty()) {
      throw new Unsupported(invocation.text("unsupported"));
    }
    Map<String, String> environment = invocation.texts("environment");
    boolean onlyTests = new NodeCommand(name, environment).onlyTests(recording.setup().command());
    List<String> command = new ArrayList<>(List.of(invocation.text("node")));
    command.addAll(invocation.list("nodeOptions", String.class));
    command.addAll(
        List.of(
            recording.scratch().resolve("child.mjs").toString(),
            name,
            recording.root().toString(),
            file.toString(),
            String.valueOf(onlyTests)));
    return new Launch(
        command,
        Path.of(invocation.text("folder")),
        environment,
        invocation.list("tests", String.class),
        /* builds= */ false,
        /* whyRealBuild= */ "",
        onlyTests ? invocation.text("obstacle") : "the command does more than run " + name);
  }

  /** The statement goes last, where it disturbs no {@code #!} line, directive or pragma. */
  @Override
  public byte[] broken(TreePath path, byte[] source) {
    String text = path.toString();
    if (!SCRIPT.matcher(text).find() && !text.endsWith(".json")) {
      return source;
    }
    byte[] statement = Utf8.encode("\n;throw new Error(\"a deliberate break\");\n");
    byte[] broken = Arrays.copyOf(source, source.length + statement.length);
    System.arraycopy(statement, 0, broken, source.length, statement.length);
    return broken;
  }

  /** As a URL, the path holds nothing that Node or the shell would split. */
  private static String probeOption(Path scratch) {
    return "--import=" + scratch.resolve("probe.mjs").toUri().toASCIIString().replace("'", "%27");
  }
}
