package dev.edith.apply;

import dev.edith.git.Plan;
import dev.edith.git.Repo;
import dev.edith.git.Supervision;
import dev.edith.text.Problem;
import org.jspecify.annotations.Nullable;

/** Runs the user's tests on exactly what a plan would commit, in a scratch working copy. */
record Verifier(String command) {
  /** Null if the request asks for no verification. */
  static @Nullable Verifier of(Repo repo, Request request, Supervision supervision) {
    return request.verify() == null ? null : new Verifier(request.verify());
  }

  void require(Plan plan, String name) {
    if (!plan.commits().isEmpty()) {
      throw new Problem(
          Problem.Kind.USAGE, "cannot verify " + name + ": this build has no working copy");
    }
  }
}
