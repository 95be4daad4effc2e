package dev.edith.git.commit;

import dev.edith.git.GitProcess;
import dev.edith.git.GitSession;
import dev.edith.git.RefMove;
import dev.edith.git.Repo;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Transactions of {@code git update-ref}, which moves refs, writes their reflogs and runs the
 * reference-transaction hook. git commits one only when told to, and holds the refs' locks from
 * before that. So a git that outlives edith either gives up, or is seen by its locks.
 */
final class RefTransaction implements AutoCloseable {
  private final Repo repo;
  private final GitProcess git;
  private final String branch;
  private final Path errors;

  /** The value of each ref that was asked about, or is being moved. */
  private final Map<String, String> now = new HashMap<>();

  private String reason = "";
  private @Nullable GitSession session;

  /** HEAD is on {@code branch}. */
  RefTransaction(Repo repo, GitProcess git, String branch) throws IOException {
    this.repo = repo;
    this.git = git;
    this.branch = branch;
    errors = TransactionDir.of(repo).resolve("ref-errors");
  }

  /** Locks the refs, provided that each has its old value. One that stays is only verified. */
  void prepare(List<RefMove> moves, Problem.Kind kind, String failure) throws IOException {
    // One git has one reason for all its moves.
    if (!moves.get(0).reason().equals(reason)) {
      close();
      reason = moves.get(0).reason();
      GitProcess asCommitter = git.with(moves.get(0).committer());
      session = new GitSession(asCommitter, errors.toFile(), "update-ref", "--stdin", "-m", reason);
    }
    StringBuilder request = new StringBuilder();
    for (RefMove move : moves) {
      // As in 'git commit', the branch moves by way of HEAD. An empty old value stands for none.
      String update =
          "update " + (move.name().equals(branch) ? "HEAD" : move.name()) + " " + move.to();
      request.append(move.to().equals(move.from()) ? "verify " + move.name() : update);
      request.append(" " + move.from() + "\n");
      now.put(move.name(), move.to());
    }
    require("start\n", kind, failure);
    require(request + "prepare\n", kind, failure);
  }

  /** Moves the refs, and returns what git and the hook have printed. */
  List<String> commit() throws IOException {
    require("commit\n", Problem.Kind.IO, "cannot move the refs");
    return printed();
  }

  /** Makes, one by one, those of the moves that are still due. */
  void catchUp(List<RefMove> moves) throws IOException {
    for (RefMove move : moves) {
      if (now.computeIfAbsent(move.name(), ref -> repo.ref(ref).orElse("")).equals(move.from())) {
        prepare(List.of(move), Problem.Kind.BLOCKED, "git did not move " + move.name());
        commit();
      }
    }
  }

  /** Gives up a transaction that is not committed. */
  @Override
  public void close() {
    if (session != null) {
      session.close();
    }
  }

  private void require(String request, Problem.Kind kind, String failure) throws IOException {
    GitSession started = Objects.requireNonNull(session);
    Runnable interrupt = started::interrupt;
    git.cancellation().listen(interrupt);
    try {
      started.ask(request, '\n');
    } catch (Problem ended) {
      git.cancellation().check();
      throw new Problem(kind, failure).details(printed());
    } finally {
      git.cancellation().forget(interrupt);
    }
  }

  private List<String> printed() throws IOException {
    return Utf8.decode(Files.readAllBytes(errors)).strip().lines().toList();
  }
}
