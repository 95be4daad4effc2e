package dev.edith.run.store;

import dev.edith.result.Version;
import dev.edith.run.plan.Judging;
import dev.edith.run.plan.RunOptions;
import dev.edith.scenario.Setup;
import dev.edith.workspace.ContentDigest;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Sums up what decides a verdict besides the files: commands, options and the environment. */
final class SettingsDigest {
  /**
   * They name a terminal, a login or a run of a CI job, and count only where a command uses one.
   */
  private static final Pattern PASSING =
      Pattern.compile(
          "_|(OLD)?PWD|SHLVL|TMPDIR|HOSTNAME|TERM(_PROGRAM.*|_SESSION_ID)?|COLORTERM|TMUX(_PANE)?|STY|WINDOW(ID)?"
              + "|(ITERM|KITTY|WEZTERM|VSCODE|GNOME_TERMINAL)_.*|SSH_(CLIENT|CONNECTION|TTY|AUTH_SOCK|AGENT_PID)|GPG_TTY"
              + "|DBUS_SESSION_BUS_ADDRESS|XDG_(SESSION_ID|VTNR)|SECURITYSESSIONID|INVOCATION_ID|JOURNAL_STREAM|SYSTEMD_EXEC_PID"
              + "|GITHUB_(ACTION|ACTOR|EVENT|JOB|REF|RUN|SHA|TRIGGERING|WORKFLOW|(BASE|HEAD)_REF|ENV|OUTPUT|PATH|STATE|STEP_SUMMARY).*"
              + "|GITHUB_WORKSPACE|RUNNER_(NAME|TRACKING_ID|TEMP|WORKSPACE)|ACTIONS_.*|EDITH_(INPUT_.*|WORKER|MARK.*)|ImageVersion"
              + "|CI_(JOB|PIPELINE|COMMIT|RUNNER|MERGE_REQUEST|CONCURRENT)_.*|BUILD_(ID|NUMBER|TAG|URL)");

  private SettingsDigest() {}

  static String of(List<Setup> suites, RunOptions options) {
    Judging judging = options.judging();
    ContentDigest digest =
        new ContentDigest()
            .add(Version.current())
            .add(judging.warm() + " " + judging.confirm() + " " + judging.matrix())
            .add(options.timeout() + " " + options.sandbox());
    StringBuilder commands = new StringBuilder();
    for (Setup setup : suites) {
      // The input folder may move with the checkout, and the order of variables means nothing.
      Setup sorted = setup.with(setup.command(), new TreeMap<>(setup.variables()));
      commands.append(sorted.toString().replace(setup.input().toString(), ""));
    }
    digest.add(commands.toString());
    new TreeMap<>(options.environment())
        .forEach(
            (name, value) -> {
              Pattern use = Pattern.compile("\\$\\{?" + Pattern.quote(name) + "\\b");
              if (!PASSING.matcher(name).matches() || use.matcher(commands).find()) {
                digest.add(name + "=" + value);
              }
            });
    return digest.hex();
  }
}
