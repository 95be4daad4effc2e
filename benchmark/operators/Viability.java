import dev.edith.mutate.syntax.Language;
import dev.edith.mutate.syntax.Mutation;
import dev.edith.mutate.syntax.Operator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Counts how many of an even sample of mutants compile. Takes the size of the sample, a shell
 * command that builds, and the source files, which it overwrites and restores.
 *
 * <p>One build tries a mutant in each of many functions. An error is blamed on the nearest mutant,
 * and the rest are built again until they pass, so the count is a lower bound.
 */
final class Viability {
  private record Mutant(Path file, Mutation mutation) {
    boolean clashesWith(Mutant other) {
      Mutation that = other.mutation;
      return file.equals(other.file)
          && (mutation.function().equals(that.function())
              || (mutation.start() <= that.end() && that.start() <= mutation.end()));
    }
  }

  private final Map<Path, String> texts = new LinkedHashMap<>();
  private final String command;

  private Viability(String command) {
    this.command = command;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    Viability counter = new Viability(args[1]);
    List<Mutant> all = new ArrayList<>();
    for (String name : List.of(args).subList(2, args.length)) {
      String text = new String(Files.readAllBytes(Path.of(name)), StandardCharsets.UTF_8);
      text = text.replace("\r\n", "\n").replace("\uFEFF", "");
      counter.texts.put(Path.of(name), text);
      Language.of(name, text)
          .orElseThrow()
          .mutations(text, EnumSet.allOf(Operator.class))
          .mutations()
          .forEach(mutation -> all.add(new Mutant(Path.of(name), mutation)));
    }
    int size = Math.min(all.size(), Integer.parseInt(args[0]));
    List<Mutant> waiting = new ArrayList<>();
    for (long i = 0; i < size; i++) {
      waiting.add(all.get((int) ((2 * i + 1) * all.size() / (2 * size))));
    }
    counter.requireBuilds();
    int viable = 0;
    while (!waiting.isEmpty()) {
      List<Mutant> batch = new ArrayList<>();
      waiting.removeIf(each -> batch.stream().noneMatch(each::clashesWith) && batch.add(each));
      viable += counter.viable(batch);
    }
    System.out.printf("%d of %d | %d (%d%%)%n", size, all.size(), viable, 100 * viable / size);
  }

  private void requireBuilds() throws IOException, InterruptedException {
    String first = texts.keySet().iterator().next().toString();
    if (new ProcessBuilder("sh", "-c", command, "sh", first).inheritIO().start().waitFor() != 0) {
      throw new IOException("the unchanged code does not build");
    }
  }

  private int viable(List<Mutant> batch) throws IOException, InterruptedException {
    Map<Mutant, Integer> lines = new LinkedHashMap<>();
    List<String> words = new ArrayList<>(List.of("sh", "-c", command, "sh"));
    for (Path file : texts.keySet()) {
      if (write(file, batch, lines)) {
        words.add(file.toString());
      }
    }
    Process build = new ProcessBuilder(words).redirectErrorStream(true).start();
    String output = new String(build.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    int code = build.waitFor();
    for (Path file : texts.keySet()) {
      Files.writeString(file, texts.get(file));
    }
    if (code == 0) {
      return batch.size();
    }
    Set<Mutant> blamed = batch.size() == 1 ? Set.copyOf(batch) : blame(output, lines);
    if (blamed.isEmpty()) {
      int half = batch.size() / 2;
      return viable(batch.subList(0, half)) + viable(batch.subList(half, batch.size()));
    }
    for (Mutant each : blamed) {
      Mutation mutation = each.mutation();
      System.err.println(each.file() + ":" + (mutation.line() + 1) + ": " + mutation.description());
    }
    List<Mutant> rest = batch.stream().filter(each -> !blamed.contains(each)).toList();
    return rest.isEmpty() ? 0 : viable(rest);
  }

  /** Writes a file with its mutants, notes the line where each now is, and says if it has any. */
  private boolean write(Path file, List<Mutant> batch, Map<Mutant, Integer> lines)
      throws IOException {
    String text = texts.get(file);
    StringBuilder mutated = new StringBuilder();
    int done = 0;
    for (Mutant each : batch) {
      if (each.file().equals(file)) {
        mutated.append(text, done, each.mutation().start());
        lines.put(each, (int) mutated.chars().filter(c -> c == '\n').count() + 1);
        mutated.append(each.mutation().replacement());
        done = each.mutation().end();
      }
    }
    Files.writeString(file, mutated + text.substring(done));
    return done > 0;
  }

  /** Compilers write a place as name:7, name(7,1) or "name on line 7". */
  private Set<Mutant> blame(String output, Map<Mutant, Integer> lines) {
    Set<Mutant> blamed = new HashSet<>();
    for (Path file : texts.keySet()) {
      Matcher place =
          Pattern.compile(Pattern.quote(file.toString()) + "[^\\d\\n]{1,10}(\\d+)").matcher(output);
      while (place.find()) {
        int line = Integer.parseInt(place.group(1));
        // An error seldom comes before its cause.
        lines.keySet().stream()
            .filter(each -> each.file().equals(file))
            .min(
                Comparator.comparingInt(
                    each -> Math.max(line - lines.get(each), 10 * (lines.get(each) - line))))
            .ifPresent(blamed::add);
      }
    }
    return blamed;
  }
}
