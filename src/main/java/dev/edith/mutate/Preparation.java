package dev.edith.mutate;

import dev.edith.edit.Quoting;
import dev.edith.scenario.HeredocWriter;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.text.Location;
import dev.edith.text.PythonStrings;
import dev.edith.text.Utf8;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What comes before the mutants. Each part is made both as a step and as the section that says the
 * same, so that a printed scenario does what {@code --run} does.
 */
public final class Preparation {
  /** Where its steps are said to be. */
  public static final Location AT = new Location("edith mutate", 1, 1, "");

  private final List<Step> steps = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private final SourceProject project;

  /**
   * Fills the working copy.
   *
   * @param ignored what a checkout would leave out, from the top of the project
   * @param setup the user's command, which runs before those that the suites need
   */
  Preparation(
      SourceProject project, Collection<Path> ignored, Needs needs, @Nullable String setup) {
    this.project = project;
    if (!project.here().startsWith(project.root())) {
      text.append("input (").append(Quoting.word(project.root().toString())).append("):\n");
    }
    if (project.repo() == null) {
      copy(project.root());
    } else {
      add(new Step.Checkout(AT, project.home(), null, List.of()), "checkout:\n");
      Set<Path> copies = new TreeSet<>(ignored);
      copies.addAll(needs.ignored());
      copies.forEach(path -> copy(project.root().resolve(path)));
    }
    needs.files().forEach(this::write);
    if (setup != null) {
      setUp(setup);
    }
    needs.setup().forEach(this::setUp);
  }

  public List<Step> steps() {
    return steps;
  }

  String text() {
    return text.toString();
  }

  private void copy(Path file) {
    String source = orDot(project.home().relativize(file).toString());
    String target = orDot(project.relative(file));
    String name = source.contains("->") ? PythonStrings.quote(source) : Quoting.word(source);
    boolean stays = source.equals(target);
    add(
        new Step.Copy(AT, project.home(), source, stays ? null : target),
        "copy: " + name + (stays ? "" : " -> " + Quoting.value(target)) + "\n");
  }

  private void write(String path, String content) {
    add(
        new Step.Lasting(AT, draft -> draft.write(draft.resolve(path), Utf8.encode(content))),
        HeredocWriter.verbatim("file (" + Quoting.word(path) + ")", content));
  }

  private void setUp(String command) {
    Setup setup = Setup.plain(command, null, project.home());
    add(new Step.Execute(AT, setup, true), HeredocWriter.command("setup", command));
  }

  private void add(Step step, String section) {
    steps.add(step);
    text.append(section);
  }

  private static String orDot(String path) {
    return path.isEmpty() ? "." : path;
  }
}
