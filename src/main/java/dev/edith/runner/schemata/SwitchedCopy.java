package dev.edith.runner.schemata;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.edith.mutant.Mutant;
import dev.edith.process.Execution;
import dev.edith.process.TimeLimit;
import dev.edith.runner.CommandRunner;
import dev.edith.runner.Unsupported;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.text.Problem;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The working copy that holds the switched sources and their build.
 *
 * <p>The switch is a file of four bytes, whose path is compiled in, so that it needs no
 * environment. The lowest byte is an arm's number, and the others its site's id. While the switch
 * says {@link #PROBE}, each process appends the id of each site that it reaches to another file,
 * once.
 */
final class SwitchedCopy {
  static final int PROBE = 1;

  /** Ends any process that reaches a site. */
  static final int BREAK = 2;

  static final int OFF = 1 << 8;
  static final int FIRST_SITE = 2;
  static final int MOST_ARMS = 255;

  final Workbench bench;
  final Setup setup;
  final SwitchedText.Support support;

  /** For a build, or a run of the unchanged tests. */
  final TimeLimit patience;

  /** What the command runs here, by name and in its order, once the copy is built. */
  Map<String, TestLauncher.Program> programs = Map.of();

  private final Map<String, String> variables;

  /** It has a workbench of its own, which the caller closes. */
  SwitchedCopy(CommandRunner real, int sites, TimeLimit patience) {
    bench = real.bench().another();
    setup = real.setup();
    this.patience = patience;
    variables = CommandRunner.variables(bench.copy(), setup);
    try {
      support = new SwitchedText.Support(bench.copy().newScratchFolder(), sites);
      Files.writeString(file("switch.h"), support.fill("switch.h", 0));
      Files.writeString(file("record"), support.fill("record.sh", 0));
      file("record").toFile().setExecutable(true);
      Files.createFile(file("hits"));
    } catch (IOException e) {
      throw Problem.io("prepare the schemata runner", e);
    }
  }

  /** The arms of a site are numbered from 1, in their order among those that were built. */
  static int switchFor(Arm arm, List<Arm> built) {
    List<Arm> atSite = built.stream().filter(each -> each.site().equals(arm.site())).toList();
    return arm.site().id() << 8 | (atSite.indexOf(arm) + 1);
  }

  TestLauncher.Program program(String name) {
    return requireNonNull(programs.get(name));
  }

  /** A file beside the switch, which tests do not see. */
  Path file(String name) {
    return support.folder().resolve(name);
  }

  void setSwitch(int value) {
    try {
      byte[] bytes = ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt(value).array();
      Files.write(file("switch"), bytes, CREATE, WRITE);
    } catch (IOException e) {
      throw new Unsupported("a test has removed its switch");
    }
  }

  /** For each site, how many processes have reached it since the last call. */
  Map<Integer, Integer> takeHits() {
    Map<Integer, Integer> counts = new HashMap<>();
    try {
      ByteBuffer ids = ByteBuffer.wrap(Files.readAllBytes(file("hits"))).order(LITTLE_ENDIAN);
      Files.write(file("hits"), new byte[0]);
      while (ids.remaining() >= 4) {
        counts.merge(Math.floorMod(ids.getInt(), support.sites()), 1, Integer::sum);
      }
    } catch (IOException e) {
      throw new Unsupported("a test has removed its record of coverage");
    }
    return counts;
  }

  /** Sets the switch for some commands, and then removes what they have left. */
  <T> T with(int value, Supplier<T> commands) {
    setSwitch(value);
    return bench.with(Mutant.NONE, commands);
  }

  Execution run(String command, TimeLimit limit) {
    return bench.copy().run(command, variables, setup.stdin(), limit);
  }

  /** What a command prints, or nothing if it fails. */
  String ask(String command) {
    try (Execution answer = with(OFF, () -> run(command, patience))) {
      return answer.succeeded() ? answer.out().text().toString() : "";
    }
  }
}
