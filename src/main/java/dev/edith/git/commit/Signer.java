package dev.edith.git.commit;

import dev.edith.change.Identity;
import dev.edith.git.GitProcess;
import dev.edith.git.Repo;
import dev.edith.git.config.GitConfig;
import dev.edith.process.Subprocess;
import dev.edith.text.Problem;
import dev.edith.text.Utf8;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;

/** Signs commits and tags with the program and the key that git would use. */
record Signer(Repo repo, GitProcess programs) {
  private static final String LITERAL = "key::";

  /** The armoured signature, with a final newline. */
  String sign(String payload, Identity signer) {
    GitConfig config = repo.config();
    String format = config.get("gpg.format", "openpgp");
    String key = config.get("user.signingKey", "");
    if (!config.all("extensions.compatObjectFormat").isEmpty()) {
      throw new Problem(
          Problem.Kind.BLOCKED,
          "edith cannot sign with extensions.compatObjectFormat, which takes two signatures");
    }
    if (format.equals("ssh")) {
      return signWithSsh(payload, key.isEmpty() ? defaultSshKey() : key);
    }
    String program =
        switch (format) {
          case "openpgp" -> program(config.lastSet("gpg.program", "gpg.openpgp.program"), "gpg");
          case "x509" -> program("gpg.x509.program", "gpgsm");
          default -> throw config.unknownValue("gpg.format");
        };
    return run(
        List.of(program, "--status-fd=2", "-bsau", key.isEmpty() ? signer.toString() : key),
        payload);
  }

  /** A bare name is left for the PATH to find. */
  private String program(String key, String usual) {
    String named = repo.config().get(key, usual);
    Path path = named.contains("/") ? repo.path(key, null) : Path.of(named);
    return path == null ? usual : path.toString();
  }

  private String defaultSshKey() {
    String command = repo.config().get("gpg.ssh.defaultKeyCommand", "");
    String keys = programs.shell(command, List.of(), GitProcess.NO_INPUT, Map.of()).text();
    return LITERAL + keys.lines().findFirst().orElseThrow(() -> failed(List.of("no key is set")));
  }

  /** ssh-keygen signs a file, and leaves the signature beside it. */
  private String signWithSsh(String payload, String key) {
    try {
      Path temporary = Path.of(repo.environment().getOrDefault("TMPDIR", "/tmp"));
      Path folder = Files.createTempDirectory(temporary, "edith-sign");
      Path data = folder.resolve("data");
      Path signature = folder.resolve("data.sig");
      Path literal = folder.resolve("key.pub");
      try {
        String program = program("gpg.ssh.program", "ssh-keygen");
        List<String> command = new ArrayList<>(List.of(program, "-Y", "sign", "-n", "git", "-f"));
        if (key.startsWith(LITERAL) || key.startsWith("ssh-")) {
          command.add(Files.writeString(literal, key.replace(LITERAL, "")).toString());
          command.add("-U");
        } else {
          command.add(String.valueOf(repo.path("user.signingKey", null)));
        }
        command.add(Files.write(data, Utf8.encode(payload)).toString());
        Subprocess.Exit exit =
            programs.shell("exec \"$@\"", command, GitProcess.NO_INPUT, Map.of());
        return signature(exit, Files.exists(signature) ? Files.readString(signature) : "");
      } finally {
        PathUtils.deleteDirectory(folder);
      }
    } catch (IOException e) {
      throw Problem.io("sign", e);
    }
  }

  private String run(List<String> command, String payload) {
    Subprocess.Exit exit = programs.shell("exec \"$@\"", command, Utf8.encode(payload), Map.of());
    // As for git, only this status line proves that the output is a signature.
    return signature(
        exit, Utf8.decode(exit.err()).contains("[GNUPG:] SIG_CREATED ") ? exit.text() : "");
  }

  private static String signature(Subprocess.Exit exit, String text) {
    if (exit.code() != 0 || text.isBlank()) {
      throw failed(exit.errorLines());
    }
    return text.replace("\r", "").strip() + "\n";
  }

  private static Problem failed(List<String> why) {
    return new Problem(Problem.Kind.BLOCKED, "signing failed")
        .details(why)
        .hint("Check user.signingKey and gpg.format in your Git configuration.");
  }
}
