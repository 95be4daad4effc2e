import java.io.IOException;
import java.util.List;

/** The Node runners beside StrykerJS, on packages that hold their sources and tests. */
final class NodeRace {
  /** The last versions that run on Node 20 too. */
  private static final String VITEST =
      "vitest@4.1.12 typescript@5.9.3"
          + " @stryker-mutator/core@9.6.1 @stryker-mutator/vitest-runner@9.6.1";

  private static final String INSTALL = "npm install --ignore-scripts --no-audit --no-fund ";

  private static final List<String> FILES =
      List.of("src/v3/errors.ts", "src/v3/helpers/errorUtil.ts", "src/v3/helpers/parseUtil.ts");

  private NodeRace() {}

  static List<Row> zod(Bench bench) throws IOException, InterruptedException {
    installZod(bench);
    String mutate = "--runner vitest --command 'npx vitest run' " + String.join(" ", FILES);
    return new MutantRace("zod", "zod", mutate)
        .withTwoWorkersAgainst(bench, stryker("vitest", FILES));
  }

  static void installZod(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir -p zod/src");
    bench.write("zod/package.json", "{\"private\": true, \"type\": \"module\"}\n");
    bench.sh("cd zod && " + INSTALL + "zod@3.25.76 " + VITEST);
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
  }

  /** react-clock, with Testing Library and jsdom, as a package of a pnpm workspace. */
  static List<Row> react(Bench bench) throws IOException, InterruptedException {
    String clock = "react/packages/clock";
    bench.sh("mkdir -p " + clock + " && " + INSTALL + "--prefix tools pnpm@10 react-clock@5.1.0");
    bench.sh("cp -r tools/node_modules/react-clock/src " + clock);
    bench.write("react/package.json", "{\"private\": true}\n");
    bench.write("react/pnpm-workspace.yaml", "packages: [packages/*]\n");
    bench.write("react/.gitignore", "node_modules/\nreports/\n");
    bench.write(clock + "/package.json", "{\"name\": \"clock\", \"type\": \"module\"}\n");
    bench.write(
        clock + "/vitest.config.js",
        """
        const setupFiles = "@testing-library/jest-dom/vitest";
        export default { test: { environment: "jsdom", globals: true, setupFiles } };
        """);
    bench.write(
        clock + "/stryker.conf.json", "{\"plugins\": [\"@stryker-mutator/vitest-runner\"]}");
    bench.sh(
        ("cd " + clock + " && ../../../tools/node_modules/.bin/pnpm add --ignore-scripts " + VITEST)
            + " react@19 react-dom@19 jsdom@26 clsx@2 get-user-locale@2 @wojtekmaj/date-utils@1"
            + " @testing-library/react@16 @testing-library/dom@10 @testing-library/jest-dom@6");
    bench.commit("react");
    List<String> files = List.of("src/Clock.tsx", "src/Hand.tsx", "src/Mark.tsx");
    MutantRace.Peer inPackage = stryker("vitest", files);
    String cd = "cd packages/clock && ";
    return new MutantRace(
            "react-clock",
            "react",
            "--runner vitest --command '%snpx vitest run' packages/clock/%s"
                .formatted(cd, String.join(" packages/clock/", files)))
        .against(
            bench,
            new MutantRace.Peer(
                inPackage.name(), cd + inPackage.command(), cd + inPackage.count()));
  }

  static List<Row> mocha(Bench bench) throws IOException, InterruptedException {
    bench.sh("mkdir sprintf");
    bench.write("sprintf/package.json", "{\"private\": true}\n");
    bench.sh(
        ("cd sprintf && " + INSTALL + "sprintf-js@1.0.3 mocha@11")
            + " @stryker-mutator/core@9.6.1 @stryker-mutator/mocha-runner@9.6.1"
            + " && cp -r node_modules/sprintf-js/src node_modules/sprintf-js/test .");
    bench.write("sprintf/.gitignore", "node_modules/\nreports/\n");
    bench.commit("sprintf");
    return new MutantRace(
            "sprintf-js", "sprintf", "--runner mocha --command 'npx mocha' src/sprintf.js")
        .against(bench, stryker("mocha", List.of("src/sprintf.js")));
  }

  private static MutantRace.Peer stryker(String runner, List<String> files) {
    return new MutantRace.Peer(
        "StrykerJS 9.6",
        "npx stryker run --testRunner %s --concurrency 1 --reporters json --mutate %s"
            .formatted(runner, String.join(",", files)),
        "grep -o '\"mutatorName\"' reports/mutation/mutation.json | wc -l");
  }
}
