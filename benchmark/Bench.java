import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** A scratch folder in which commands are timed. A wrong outcome ends the benchmark. */
record Bench(Path folder, Path edith) {
  /**
   * Shell text to time.
   *
   * @param before is not timed, and puts the folder back
   * @param after is not timed, and must succeed
   */
  record Work(String before, String command, int code, String after) {
    static Work of(String command) {
      return new Work("", command, 0, "");
    }
  }

  /** The median time, and the most memory that any round had resident. */
  record Timing(double seconds, long megabytes) {}

  /** Times the works in turns, so that a busy moment slows them alike. One round warms up. */
  List<Timing> time(int rounds, Work... works) throws IOException, InterruptedException {
    List<List<Timing>> samples = new ArrayList<>();
    for (int round = 0; round <= rounds; round++) {
      for (int i = 0; i < works.length; i++) {
        sh(works[i].before());
        Timing timing = run(works[i].command(), works[i].code());
        sh(works[i].after());
        if (round == 0) {
          samples.add(new ArrayList<>());
        } else {
          samples.get(i).add(timing);
        }
      }
    }
    return samples.stream().map(Bench::summary).toList();
  }

  void sh(String text) throws IOException, InterruptedException {
    run(text, 0);
  }

  void write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    Files.writeString(file, text);
  }

  /** Makes a subfolder a repository, with all that it holds committed and tagged "start". */
  void commit(String name) throws IOException, InterruptedException {
    sh(
        "cd %s && git init -q && git config user.name Bench && git config user.email b@example.org"
                .formatted(name)
            + " && git config gc.auto 0 && git add -A && git commit -qm Start && git tag start");
  }

  static String repeat(int count, IntFunction<String> piece) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      text.append(piece.apply(i));
    }
    return text.toString();
  }

  Timing run(String text, int code) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-c", text).directory(folder.toFile());
    builder.redirectErrorStream(true).redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("GIT(HUB)?_.*"));
    builder.environment().put("GIT_CONFIG_GLOBAL", "/dev/null");
    builder.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    builder.environment().put("EDITH", edith.toString());
    long start = System.nanoTime();
    Process process = builder.start();
    long megabytes = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      megabytes = Math.max(megabytes, peakMegabytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != code) {
      throw new IOException(
          "`%s` exited with %d:%n%s".formatted(text, process.exitValue(), Files.readString(log)));
    }
    return new Timing(seconds, megabytes);
  }

  /** Zero where there is no /proc, or the process has just ended. */
  private static long peakMegabytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024)
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }

  private static Timing summary(List<Timing> samples) {
    double[] seconds = samples.stream().mapToDouble(Timing::seconds).sorted().toArray();
    return new Timing(
        seconds[seconds.length / 2], samples.stream().mapToLong(Timing::megabytes).max().orElse(0));
  }
}
