package dev.edith.sandbox;

import com.sun.management.OperatingSystemMXBean;
import dev.edith.process.Bounds;
import dev.edith.process.Environments;
import dev.edith.process.Launcher;
import dev.edith.process.Shell;
import dev.edith.process.Usage;
import dev.edith.text.Problem;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants runs to be confined, and what this system offers for that.
 *
 * @param enabled false after {@code --no-sandbox}, which leaves the bounds in force
 * @param writable further places that a run may change
 * @param memory in bytes; null where the user gave none
 */
public record Sandbox(boolean enabled, List<Path> writable, @Nullable Long memory) {
  public static final Sandbox USUAL = new Sandbox(true, List.of(), null);

  private static final long LEAST_BYTES = 2L << 30;
  private static final int LEAST_PROCESSES = 1_000;
  private static final int TIMES_BASELINE = 4;
  private static final Access NOTHING = new Access(List.of(), List.of());

  /** Also opens the places that a scenario names, of which a relative one starts with ~. */
  public Sandbox opening(List<Path> more, Map<String, String> environment) {
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    Stream<Path> expanded =
        more.stream().map(p -> p.isAbsolute() ? p : Path.of(home, p.toString().substring(1)));
    return new Sandbox(enabled, Stream.concat(writable.stream(), expanded).toList(), memory);
  }

  /** For a run that has no baseline, or is one. It may take most of the machine's memory. */
  public Bounds bounds() {
    OperatingSystemMXBean machine =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long most = memory != null ? memory : machine.getTotalMemorySize() / 4 * 3;
    return new Bounds(most, Long.MAX_VALUE, 10L * LEAST_PROCESSES);
  }

  /** For a mutant, given what the unchanged code took. */
  public Bounds bounds(Usage baseline) {
    long usual = Math.max(LEAST_BYTES, TIMES_BASELINE * baseline.memory());
    return new Bounds(
        memory != null ? memory : Math.min(usual, bounds().memory()),
        Math.max(LEAST_BYTES, TIMES_BASELINE * baseline.disk()),
        Math.max(LEAST_PROCESSES, TIMES_BASELINE * baseline.processes()));
  }

  /** Refuses where this system cannot confine, unless the user said to do without. */
  public void requireForGeneratedMutants(Map<String, String> environment) {
    Optional<String> why = obstacle(environment);
    if (why.isPresent()) {
      throw new Problem(Problem.Kind.BLOCKED, "cannot confine generated mutants: " + why.get())
          .hint(
              "A mutant can delete any file that you can. Where nothing is at stake, as in a"
                  + " throw-away container, --no-sandbox runs them anyway.");
    }
  }

  /** What to tell the user where code that they chose to run goes unconfined against their wish. */
  public Optional<String> note(Map<String, String> environment) {
    return obstacle(environment).map(why -> "this runs unconfined, with all your rights: " + why);
  }

  /** A clause that names a file which a run was denied, and the option that opens it. */
  public static String explain(Path denied) {
    Path place = denied;
    while (!Files.exists(place) && place.getParent() != null) {
      place = place.getParent();
    }
    return "the sandbox kept it from changing %s (--writable %s allows that)"
        .formatted(denied, Shell.path(place.toString()));
  }

  /** Starts processes that keep to {@code access}. Empty if none is wanted, or none can be had. */
  public Optional<Launcher> launcher(Access access, Map<String, String> environment) {
    if (!enabled) {
      return Optional.empty();
    }
    boolean landlock = whyNoLandlock().isEmpty();
    Optional<Launcher> wrapper =
        landlock && !access.hasHoles() ? Optional.empty() : wrapper(access, environment);
    return wrapper.isEmpty() && landlock ? Optional.of(new Landlock(access.writable())) : wrapper;
  }

  private Optional<String> obstacle(Map<String, String> environment) {
    return enabled
        ? whyNoLandlock().filter(why -> wrapper(NOTHING, environment).isEmpty())
        : Optional.empty();
  }

  private static Optional<Launcher> wrapper(Access access, Map<String, String> environment) {
    Optional<Wrapper> wrapper =
        isLinux()
            ? Environments.find("bwrap", environment).map(p -> Wrapper.bubblewrap(p, access))
            : Optional.of(Wrapper.sandboxExec(Path.of("/usr/bin/sandbox-exec"), access));
    return wrapper.filter(Wrapper::works).map(Launcher.class::cast);
  }

  private static Optional<String> whyNoLandlock() {
    if (!isLinux()) {
      return Optional.of("sandbox-exec is missing, or cannot run here");
    }
    String rest = ", and bubblewrap (bwrap) is missing or cannot run here";
    try {
      return Landlock.version() >= Landlock.OLDEST_VERSION
          ? Optional.empty()
          : Optional.of("this system offers no Landlock of Linux 5.19 or later" + rest);
    } catch (LinkageError e) {
      return Optional.of("Java cannot call Landlock (" + e.getMessage() + ")" + rest);
    }
  }

  private static boolean isLinux() {
    return System.getProperty("os.name").equals("Linux");
  }
}
