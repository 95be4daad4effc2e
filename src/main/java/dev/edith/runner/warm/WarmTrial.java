package dev.edith.runner.warm;

import dev.edith.change.FileChange;
import dev.edith.runner.ShellRunner;
import dev.edith.runner.TestOutcome;
import dev.edith.runner.TestRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The runs that one request takes. Each starts from a clean working copy with a current build. */
final class WarmTrial {
  /** A run, which may prove impossible in the child. */
  private interface Attempt<T> {
    T make() throws Unsupported;
  }

  private final TestRequest request;
  private final ShellRunner shell;
  private final RunnerChild child;
  private final boolean needsBuild;
  private final Duration limit;
  private @Nullable List<FileChange> built;
  private boolean dirty;

  WarmTrial(TestRequest request, ShellRunner shell, RunnerChild child, Launch launch) {
    this.request = request;
    this.shell = shell;
    this.child = child;
    boolean hasBuild = shell.setup().build() != null;
    needsBuild = hasBuild && !launch.builds();
    limit = (hasBuild && launch.builds()) ? request.limits().total() : request.limits().command();
  }

  TestRequest request() {
    return request;
  }

  /** Runs the real build of the mutant, if the child relies on it. Null unless that fails. */
  @Nullable TestOutcome buildFailure() {
    return build(request.changes());
  }

  /** Runs these tests, or the whole suite if there are none, with the mutant. */
  Answer run(List<Integer> tests, boolean repeat) throws Unsupported {
    return inChild(request.changes(), tests, repeat);
  }

  /** Likewise with other changes, or none, in place of the mutant. */
  Answer runInstead(List<FileChange> other, List<Integer> tests) throws Unsupported {
    return instead(other, () -> inChild(other, tests, false));
  }

  TestOutcome runCommand() {
    return byCommand(request.changes());
  }

  TestOutcome runCommandInstead(List<FileChange> other) {
    return request.state().instead(other, () -> byCommand(other));
  }

  private Answer inChild(List<FileChange> changes, List<Integer> tests, boolean repeat)
      throws Unsupported {
    for (int attempt = 0; attempt < 2; attempt++) {
      clean();
      TestOutcome failure = build(changes);
      if (failure != null) {
        return Answer.unviable(failure.output());
      }
      dirty = true;
      long start = System.nanoTime();
      Optional<Answer> answer = child.run(changes, tests, repeat, limit);
      if (answer.isPresent()) {
        if (answer.get().passed() && System.nanoTime() - start > limit.toNanos() / 2) {
          throw new Unsupported("the tests pass so slowly that the command might time out");
        }
        return answer.get();
      }
    }
    throw new Unsupported("its process keeps asking for another try");
  }

  private TestOutcome byCommand(List<FileChange> changes) {
    clean();
    dirty = true;
    built = null;
    return shell.run(
        new TestRequest(changes, request.limits(), request.likelyKillers(), request.state()));
  }

  private @Nullable TestOutcome build(List<FileChange> changes) {
    if (!needsBuild || changes.equals(built)) {
      return null;
    }
    TestOutcome build = shell.build(request);
    built = build.passed() ? changes : null;
    return build.passed() ? null : build;
  }

  private void clean() {
    if (dirty) {
      request.state().reset();
      dirty = false;
      // Resetting removes the files that only this mutant's build has made.
      built = null;
    }
  }

  /** Carries {@link Unsupported} across the {@link Supplier}. */
  private Answer instead(List<FileChange> other, Attempt<Answer> attempt) throws Unsupported {
    Object result =
        request
            .state()
            .<Object>instead(
                other,
                () -> {
                  try {
                    return attempt.make();
                  } catch (Unsupported e) {
                    return e;
                  }
                });
    if (result instanceof Unsupported unsupported) {
      throw unsupported;
    }
    return (Answer) result;
  }
}
