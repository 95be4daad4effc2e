import java.io.IOException;
import java.util.List;

/** The Vitest runner on zod, whose package holds its sources and tests. Vitest has its defaults. */
final class VitestRace {
  /** The last versions that run on Node 20 too. */
  private static final String PACKAGES =
      "zod@3.25.76 vitest@4.1.12 typescript@5.9.3"
          + " @stryker-mutator/core@9.6.1 @stryker-mutator/vitest-runner@9.6.1";

  private static final List<String> FILES =
      List.of("src/v3/errors.ts", "src/v3/helpers/errorUtil.ts", "src/v3/helpers/parseUtil.ts");

  private VitestRace() {}

  static List<Row> zod(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir -p zod/src");
    bench.write("zod/package.json", "{\"private\": true, \"type\": \"module\"}\n");
    bench.sh("cd zod && npm install --ignore-scripts --no-audit --no-fund " + PACKAGES);
    bench.sh("cp -r zod/node_modules/zod/src/v3 zod/src/");
    bench.write("zod/.gitignore", "node_modules/\nreports/\n");
    bench.write(
        "zod/vitest.config.js",
        """
        export default {
          resolve: { alias: { "zod/v3": import.meta.dirname + "/src/v3/index.ts" } },
          test: { include: ["src/v3/tests/*.test.ts"] },
        };
        """);
    bench.commit("zod");
    MutantRace.Peer stryker =
        new MutantRace.Peer(
            "StrykerJS 9.6",
            "npx stryker run --testRunner vitest --concurrency 1 --reporters json --mutate "
                + String.join(",", FILES),
            "grep -o '\"mutatorName\"' reports/mutation/mutation.json | wc -l");
    String mutate = "--runner vitest --command 'npx vitest run' " + String.join(" ", FILES);
    return new MutantRace("zod", "zod", mutate).against(bench, stryker, 1);
  }
}
