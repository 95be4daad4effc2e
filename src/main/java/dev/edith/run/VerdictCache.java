package dev.edith.run;

import dev.edith.change.Tree;
import dev.edith.change.TreePath;
import dev.edith.engine.EngineListener;
import dev.edith.engine.TestScope;
import dev.edith.mutant.Mutant;
import dev.edith.mutant.MutantOrigin;
import dev.edith.result.Judgement;
import dev.edith.result.Version;
import dev.edith.run.plan.PlannedTest;
import dev.edith.run.plan.RunOptions;
import dev.edith.runner.Workbench;
import dev.edith.scenario.Setup;
import dev.edith.scenario.Step;
import dev.edith.workspace.AccessTimes;
import dev.edith.workspace.ContentDigest;
import dev.edith.workspace.WorkingCopy;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Connects a batch of mutants with the verdicts that earlier runs have stored. */
final class VerdictCache {
  /** Variables that name a terminal, a login or a CI run. They count only if a command uses one. */
  private static final Pattern PASSING =
      Pattern.compile(
          "_|(OLD)?PWD|SHLVL|TMPDIR|HOSTNAME|TERM(_PROGRAM.*|_SESSION_ID)?|COLORTERM|TMUX(_PANE)?|STY|WINDOW(ID)?"
              + "|(ITERM|KITTY|WEZTERM|VSCODE|GNOME_TERMINAL)_.*|SSH_(CLIENT|CONNECTION|TTY|AUTH_SOCK|AGENT_PID)|GPG_TTY"
              + "|DBUS_SESSION_BUS_ADDRESS|XDG_(SESSION_ID|VTNR)|SECURITYSESSIONID|INVOCATION_ID|JOURNAL_STREAM|SYSTEMD_EXEC_PID"
              + "|GITHUB_(ACTION|ACTOR|EVENT|JOB|REF|RUN|SHA|TRIGGERING|WORKFLOW|(BASE|HEAD)_REF|ENV|OUTPUT|PATH|STATE|STEP_SUMMARY).*"
              + "|GITHUB_WORKSPACE|RUNNER_(NAME|TRACKING_ID|TEMP|WORKSPACE)|ACTIONS_.*|EDITH_(INPUT_.*|WORKER|MARK.*)|ImageVersion"
              + "|CI_(JOB|PIPELINE|COMMIT|RUNNER|MERGE_REQUEST|CONCURRENT)_.*|BUILD_(ID|NUMBER|TAG|URL)");

  /** Prose, and the settings of CI services and editors. Each counts once a command reads it. */
  private static final Pattern PROSE =
      Pattern.compile(
          "(?is).*\\.(md|markdown|rst|adoc)|\\.(github|circleci|changeset|devcontainer|vscode|idea)/.*"
              + "|\\.(gitlab-ci|travis|pre-commit-config|readthedocs)\\.ya?ml|(.*/)?(readme|licen[cs]e|copying|notice"
              + "|authors|changes|changelog|news|history|contributing)(\\.txt)?");

  private final VerdictStore store;
  private final RunOptions options;
  private final Tree tree;
  private final List<PlannedTest> batch;

  /** The digest of each file's content. */
  private final Map<String, String> code = new TreeMap<>();

  private final Map<String, String> documents = new TreeMap<>();
  private final String allCode;
  private final Set<Path> watchedCopies = new HashSet<>();
  private final Set<String> readDocuments = new TreeSet<>();
  private final Map<List<Setup>, String> settings = new ConcurrentHashMap<>();
  private final Map<TestScope, TracedInputs> traced = new ConcurrentHashMap<>();

  /** Whether a mutant of the batch is known to be caught. */
  volatile boolean sawCatch;

  VerdictCache(
      Session session, WorkingCopy original, Predicate<Path> inherited, List<PlannedTest> batch) {
    store = session.store();
    options = session.options();
    this.batch = batch;
    tree = original.layers().tree();
    // Adding a mutant to a scenario changes nothing for the others.
    Set<Path> scenarios = new HashSet<>();
    batch.forEach(planned -> scenarios.addAll(planned.mutantStep().origins()));
    ContentDigest.ofFiles(original, inherited, scenarios)
        .forEach(
            (path, digest) -> (PROSE.matcher(path).matches() ? documents : code).put(path, digest));
    allCode = new ContentDigest().add(code.toString()).hex();
  }

  /** Notes which documents this worker's commands read. Where reads leave no trace, that is all. */
  synchronized void watch(Workbench bench) {
    Path root = bench.copy().root();
    Set<String> paths = documents.keySet();
    if (paths.stream().noneMatch(path -> AccessTimes.recordsReads(root.resolve(path)))) {
      readDocuments.addAll(paths);
    }
    paths.forEach(path -> AccessTimes.rewind(root.resolve(path)));
    watchedCopies.add(root);
    bench.accept(paths.stream().map(TreePath::of).toList());
  }

  private synchronized List<String> readSoFar() {
    for (String path : documents.keySet()) {
      Stream<Path> copies = watchedCopies.stream().map(root -> root.resolve(path));
      if (!readDocuments.contains(path) && copies.anyMatch(AccessTimes::wasRead)) {
        readDocuments.add(path);
      }
    }
    return List.copyOf(readDocuments);
  }

  /** Under {@code --resume}, the stored verdict if nothing at all has changed. */
  Optional<Judgement> unchanged(PlannedTest planned) {
    StoredVerdict stored = options.resume ? store.find(key(planned)) : null;
    return stored != null && stored.inputs().equals(allInputs(planned, stored.prose()))
        ? Optional.of(noted(stored.judgement()))
        : Optional.empty();
  }

  /** Likewise, if nothing has changed that its tests ran or read. */
  Optional<Judgement> unaffected(PlannedTest planned, TestScope scope) {
    StoredVerdict stored = options.resume ? store.find(key(planned)) : null;
    if (stored == null || stored.tracedInputs().isEmpty()) {
      return Optional.empty();
    }
    Mutant mutant = planned.mutantStep().mutant();
    List<String> read = stored.prose();
    Optional<Judgement> verdict =
        scope
            .deciding(mutant, stored.judgement())
            .map(run -> traced(scope).digest(common(planned, read), mutant, stored.parts(), run))
            .filter(stored.tracedInputs()::equals)
            .map(same -> scope.withCoverage(mutant, stored.judgement()));
    verdict.ifPresent(each -> store(planned, read, stored.tracedInputs(), stored.parts(), each));
    return verdict;
  }

  /** Whether {@code --survivors} leaves the mutant out. */
  boolean leavesOut(PlannedTest planned) {
    // One that is marked to survive has failed the last run by being caught.
    boolean may = options.survivors && !planned.mutantStep().mustSurvive();
    StoredVerdict stored = may ? store.find(key(planned)) : null;
    return stored != null && noted(stored.judgement()).status().isCatch();
  }

  /** The tests that killed the mutant last time. */
  List<String> killers(PlannedTest planned) {
    StoredVerdict stored = store.find(key(planned));
    return stored == null ? List.of() : stored.judgement().evidence().killedBy();
  }

  void remember(PlannedTest planned, Judgement verdict, EngineListener.@Nullable Trace trace) {
    List<String> read = readSoFar();
    Mutant mutant = planned.mutantStep().mutant();
    var tests = trace == null ? null : trace.scope().deciding(mutant, verdict).orElse(null);
    if (trace == null || tests == null) {
      store(planned, read, "", List.of(), verdict);
    } else {
      TracedInputs inputs = traced(trace.scope());
      List<String> parts = inputs.parts(mutant, tests, trace.footprint());
      String digest = inputs.digest(common(planned, read), mutant, parts, tests);
      store(planned, read, digest, parts, verdict);
    }
  }

  void forget(PlannedTest planned) {
    store.remove(key(planned));
  }

  private String allInputs(PlannedTest planned, List<String> read) {
    return common(planned, read).add(allCode).hex();
  }

  private void store(
      PlannedTest planned,
      List<String> read,
      String digest,
      List<String> parts,
      Judgement verdict) {
    String inputs = allInputs(planned, read);
    store.put(key(planned), new StoredVerdict(inputs, read, digest, parts, noted(verdict)));
  }

  private Judgement noted(Judgement verdict) {
    if (verdict.status().isCatch()) {
      sawCatch = true;
    }
    return verdict;
  }

  /** What every verdict depends on. A generated mutant's id says what it changes. */
  private ContentDigest common(PlannedTest planned, List<String> read) {
    Step.MutantTest step = planned.mutantStep();
    ContentDigest digest = new ContentDigest();
    digest.add(settings.computeIfAbsent(step.suites(), this::digestSettings));
    if (!(step.mutant().origin() instanceof MutantOrigin.Generated)) {
      step.mutant().changesIn(tree).forEach(digest::add);
    }
    // What reads one document may have found it by listing them all.
    read.forEach(path -> digest.add(path + " " + documents.get(path)));
    return read.isEmpty() ? digest : digest.add(documents.keySet().toString());
  }

  /** Sums up what decides a verdict besides the files: commands, options and the environment. */
  private String digestSettings(List<Setup> suites) {
    ContentDigest digest =
        new ContentDigest()
            .add(Version.current())
            .add(!options.noRunner + " " + options.confirm + " " + options.matrix)
            .add(options.timeout + " " + options.sandbox);
    StringBuilder commands = new StringBuilder();
    for (Setup setup : suites) {
      // The input folder may move with the checkout, and the order of variables means nothing.
      Setup sorted = setup.with(setup.command(), new TreeMap<>(setup.variables()));
      commands.append(sorted.toString().replace(setup.input().toString(), ""));
    }
    digest.add(commands.toString());
    for (Map.Entry<String, String> variable : new TreeMap<>(options.environment).entrySet()) {
      Pattern use = Pattern.compile("\\$\\{?" + Pattern.quote(variable.getKey()) + "\\b");
      if (!PASSING.matcher(variable.getKey()).matches() || use.matcher(commands).find()) {
        digest.add(variable.toString());
      }
    }
    return digest.hex();
  }

  private TracedInputs traced(TestScope scope) {
    return traced.computeIfAbsent(
        scope, unused -> new TracedInputs(tree, code, batch, scope.all()));
  }

  private static String key(PlannedTest planned) {
    return planned.step().at().file() + "#" + planned.mutantStep().mutant().id();
  }
}
