package dev.edith.git.config;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Which parts of a repository only the installed git may read and write. An extension is left to
 * git unless it is listed here, so one that a later release adds is never misread.
 *
 * @param objectsNeedGit the setting that rules JGit out altogether, if there is one
 * @param refsNeedGit the setting that rules it out for refs, if there is one
 */
public record RepoFormat(@Nullable String objectsNeedGit, @Nullable String refsNeedGit) {
  public static final String REFTABLE = "a reftable repository (extensions.refStorage)";

  /** These change nothing about how an object or a ref is stored. */
  private static final List<String> HARMLESS_EXTENSIONS =
      List.of(
          "noop",
          "noop-v1",
          "partialclone",
          "preciousobjects",
          "relativeworktrees",
          "submodulepathconfig",
          "worktreeconfig");

  public static RepoFormat of(RepoPaths paths, GitConfig config, Map<String, String> environment) {
    String objects = objectSetting(config, environment);
    String refs = objects;
    if (refs == null && config.get("extensions.refStorage", "").equals("reftable")) {
      refs = REFTABLE;
    } else if (refs == null && Files.isSymbolicLink(paths.gitDir().resolve("HEAD"))) {
      refs = "a HEAD that is a symbolic link (core.preferSymlinkRefs)";
    }
    return new RepoFormat(objects, refs);
  }

  private static @Nullable String objectSetting(GitConfig config, Map<String, String> environment) {
    for (String name : List.of("GIT_REFERENCE_BACKEND", "GIT_ALTERNATE_OBJECT_DIRECTORIES")) {
      if (!environment.getOrDefault(name, "").isEmpty()) {
        return name;
      }
    }
    String version = config.get("core.repositoryFormatVersion", "0");
    if (!version.equals("0") && !version.equals("1")) {
      return "core.repositoryFormatVersion = " + version;
    }
    for (String key : config.keys("extensions.")) {
      String name = key.substring("extensions.".length());
      String value = config.get(key, "");
      boolean known =
          switch (name) {
            case "objectformat" -> value.equals("sha1");
            case "refstorage" -> value.equals("files") || value.equals("reftable");
            // In format 0, git ignores the extensions that it does not know.
            default -> HARMLESS_EXTENSIONS.contains(name) || version.equals("0");
          };
      if (!known) {
        return name.equals("objectformat") && value.equals("sha256")
            ? "a SHA-256 repository (extensions.objectFormat)"
            : key + " = " + value;
      }
    }
    return null;
  }
}
