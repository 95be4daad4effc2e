package dev.edith.workspace;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Where build tools keep what they can fetch or build again. A confined run may change these. */
final class ToolCaches {
  /** Below the home folder. Settings and installed programs lie beside them, and stay closed. */
  static final List<String> IN_HOME =
      words(
          """
          .m2/repository .m2/wrapper .ivy2/cache .sbt/boot .konan
          .gradle/caches .gradle/wrapper .gradle/native .gradle/jdks .gradle/.tmp
          .cargo/registry .cargo/git .cargo/.package-cache .cargo/.package-cache-mutate
          go/pkg .npm .yarn/berry/cache .bun/install/cache .local/share/pnpm/store
          Library/pnpm/store .nuget/packages .ccache .pub-cache
          """);

  /** In {@code ~/.cache}, and on macOS in {@code ~/Library/Caches}. */
  static final List<String> IN_CACHE =
      words(
          """
          go-build pip uv pypoetry yarn Yarn pnpm node node-gyp deno ccache sccache zig bazel
          coursier Coursier composer org.swift.swiftpm
          """);

  /** Variables that name a cache. */
  static final List<String> VARIABLES =
      words(
          """
          GOCACHE GOMODCACHE GOTMPDIR npm_config_cache NPM_CONFIG_CACHE YARN_CACHE_FOLDER
          PIP_CACHE_DIR UV_CACHE_DIR POETRY_CACHE_DIR CCACHE_DIR SCCACHE_DIR NUGET_PACKAGES
          COURSIER_CACHE DENO_DIR ZIG_GLOBAL_CACHE_DIR PUB_CACHE
          """);

  /** Variables that move a folder of the home elsewhere. */
  static final Map<String, String> MOVED_FOLDERS =
      Map.of(
          "XDG_CACHE_HOME", ".cache",
          "XDG_CONFIG_HOME", ".config",
          "XDG_DATA_HOME", ".local/share",
          "XDG_STATE_HOME", ".local/state",
          "CARGO_HOME", ".cargo",
          "GRADLE_USER_HOME", ".gradle");

  static Stream<String> belowHome() {
    return Stream.concat(
        IN_HOME.stream(),
        IN_CACHE.stream().flatMap(name -> Stream.of(".cache/" + name, "Library/Caches/" + name)));
  }

  static List<String> words(String text) {
    return List.of(text.strip().split("\\s+", -1));
  }
}
