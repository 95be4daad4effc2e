package dev.edith.runner.node;

import static dev.edith.runner.node.NodeProject.CURRENT;
import static dev.edith.runner.node.NodeProject.PREVIOUS;
import static dev.edith.runner.node.NodeProject.mutant;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.edith.runner.child.Message;
import dev.edith.testing.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class NodeRunnerTest {
  private static final String ADD = "export const add = (a, b) => a + b;\n";
  private static final String KILLED = mutant("add.js", "a + b", "a - b", "killed: Wrong.");

  @TempDir Path temporary;

  @Test
  void noTrapMisleadsVitest() throws IOException {
    NodeProject project = new NodeProject(temporary, "vitest", CURRENT);
    project
        .work
        .write("package.json", "{\"scripts\": {\"test\": \"vitest run\"}}")
        .write(
            "vitest.config.mjs",
            """
            import shared from "./shared.cjs";
            export default { define: { ANSWER: shared.answer }, test: { globals: true } };
            """);
    checkTraps(project, "npm test");
  }

  @Test
  void noTrapMisleadsJest() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", CURRENT);
    project
        .work
        .write("jest.config.js", "exports.globals = { ANSWER: require('./shared.cjs').answer };")
        .write(
            "babel.config.js",
            """
            exports.presets = ["@babel/preset-typescript"];
            exports.plugins = ["@babel/plugin-transform-modules-commonjs", "@babel/plugin-transform-dynamic-import"];
            """);
    checkTraps(project, "node_modules/.bin/jest -i");
  }

  private static void checkTraps(NodeProject project, String command) throws IOException {
    String traps = IOUtils.toString(NodeRunnerTest.class.getResource("node-traps.scenario"), UTF_8);
    project.check(command, traps);
    Message function = project.result("A function.");
    String sums = "test/calc.test.ts > add > sums";
    assertThat(function.list("killedBy", String.class)).containsExactly(sums);
    assertThat(function.list("coveredBy", String.class)).containsExactly(sums, sums + " (#2)");
    assertThat(project.result("A constant.").flag("covered")).isTrue();
    assertThat(project.result("no test runs.").list("coveredBy", String.class)).isEmpty();
  }

  @Test
  void vitestsProjectsGlobalSetUpAndMocksWork() throws IOException {
    NodeProject project = new NodeProject(temporary, "vitest", PREVIOUS);
    project
        .work
        .write("add.js", "import { options } from 'esm';\noptions.on = true;\n" + ADD)
        .write("lib/esm/package.json", "{\"type\": \"module\"}")
        .write("lib/esm/index.js", "export * from './options.js';")
        .write("lib/esm/options.js", "export const options = {};")
        .write(
            "vitest.config.mjs",
            """
            const server = { deps: { external: [/lib.esm/] } };
            const project = (name) => ({
              extends: true, test: { name, include: [`${name}/*.js`], env: { NAME: name }, server },
            });
            export default {
              resolve: { alias: { esm: import.meta.dirname + "/lib/esm/index.js" } },
              test: { globalSetup: "setup.js", projects: [project("a"), project("b")] },
            };
            """)
        .write(
            "setup.js",
            """
            import { writeFileSync } from "node:fs";
            export default (project) => {
              writeFileSync(process.env.TMPDIR + "/database", "");
              project.provide("sum", 3);
            };
            """)
        .write(
            "a/mocked.js",
            """
            import { expect, test, vi } from "vitest";
            import { add } from "../add.js";
            vi.mock("../add.js", () => ({ add: () => 0 }));
            test("mocked", () => expect([add(1, 2), process.env.NAME]).toEqual([0, "a"]));
            """)
        .write(
            "b/real.js",
            """
            import { existsSync } from "node:fs";
            import { options } from "esm";
            import { expect, inject, test } from "vitest";
            import { add } from "../add.js";
            test("real", () => {
              expect([add(1, 2), process.env.NAME]).toEqual([inject("sum"), "b"]);
              expect(options.on && existsSync(process.env.TMPDIR + "/database")).toBe(true);
            });
            """);
    project.check(
        "npx vitest run",
        KILLED
            + mutant("add.js", "a + b", "b + a", "survived: The same.")
            + mutant("add.js", "options.on", "options.off", "killed: An ES package's state.")
            + mutant("setup.js", "3", "4", "killed: The global set-up."));
    assertThat(project.result("Wrong.").list("killedBy", String.class))
        .containsExactly("[b] b/real.js > real");
  }

  @Test
  @Tag("weekly")
  void vitestsTypeChecksAreLeftToTheCommand() throws IOException {
    NodeProject project = new NodeProject(temporary, "vitest", CURRENT);
    project
        .work
        .write("add.ts", "export const add = (a: number, b: number): number => a + b;\n")
        .write("add.test.js", "import { add } from './add';\n" + test("add(1, 2)"))
        .write(
            "add.test-d.ts",
            "import { add } from './add';\ndeclare const test: any;\n"
                + "test('types', (): number => add(1, 2));")
        .write(
            "tsconfig.json",
            """
            {"compilerOptions": {"types": [], "lib": ["es5"]}, "include": ["*.ts"]}
            """);
    project.check(
        "npx vitest run --globals --typecheck",
        mutant("add.ts", "a + b", "a - b", "killed: The first kill.")
            + mutant("add.ts", "a + b", "a * b", "killed: The next.")
            + mutant("add.ts", "): number", "): unknown", "killed cold: A type."),
        // Vitest has tsc write into its own package, which here lies outside the working copy.
        "--no-sandbox");
  }

  @Test
  void tsJestReportsTypeErrorsInFilesThatTheMutantLeavesAlone() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", CURRENT);
    project
        .work
        .write("jest.config.json", "{\"preset\": \"ts-jest\", \"globalSetup\": \"./setup.js\"}")
        .write(
            "tsconfig.json",
            "{\"compilerOptions\": {\"types\": [], \"lib\": [\"es5\"], \"strict\": true}}")
        .write(
            "setup.js", "module.exports = () => void (process.env.RUNS = ~~process.env.RUNS + 1);")
        .write("types.ts", "export type Sum = number;\nexport const enum Step { One = 1 }\n")
        .write(
            "add.ts",
            """
            import { Sum } from "./types";
            export const add = (a: number, b: number): Sum => a + b;
            """)
        .write(
            "add.test.ts",
            """
            import { add } from "./add";
            import { Step } from "./types";
            declare const test: any, expect: any, process: any;
            const sum: number = add(Step.One, 2);
            test("adds", () => expect([sum, process.env.RUNS]).toEqual([3, "1"]));
            """);
    project.check(
        "npx jest",
        mutant("add.ts", "a + b", "a - b", "killed: Wrong.")
            + mutant("add.ts", "a + b", "b + a", "survived: The same.")
            + mutant("add.ts", "): Sum", "): Sum | null", "killed: An error in the test.")
            + mutant("types.ts", "= number", "= string", "killed: A file of types.")
            + mutant("types.ts", "One = 1", "One = 2", "killed: An inlined constant.")
            + mutant("add.ts", "a + b", "+a + b", "survived: The types are right again.")
            + "typecheck: false\n"
            + mutant(
                "add.ts",
                "a + b",
                "String(a)",
                "unviable: An error where types are to be checked."));
  }

  @Test
  void jestsEsModulesWorkAndItsThresholdsAreLeftToTheCommand() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", PREVIOUS);
    project
        .work
        .write(
            "package.json",
            """
            {
              "type": "module",
              "scripts": {"test": "NODE_OPTIONS=--experimental-vm-modules jest --coverage"},
              "jest": {"coverageThreshold": {"global": {"branches": 100}}}
            }
            """)
        .write("add.js", ADD)
        .write("add.test.js", "import { add } from './add.js';\n" + test("add(1, 2)"));
    Outcome run =
        project.check(
            "npm test",
            mutant("add.js", "a + b", "a * b", "killed: The first kill.")
                + KILLED
                + mutant(
                    "add.js", "a + b", "a ? a + b : b", "killed cold: A branch is not covered."));
    assertThat(run.err()).contains("has a coverage threshold, so it judges the survivors");
  }

  @Test
  void jestsSchedulerHasItsSay() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", PREVIOUS);
    project
        .work
        .write("lists.js", "exports.units = ['s'];\nexports.sizes = [1, 2];\n")
        .write("units.test.js", "require('./lists').units.forEach((unit) => test(unit, () => {}));")
        .write(
            "sizes.test.js",
            "require('./lists').sizes.forEach((n) => test(`${n}`, () => expect(0).toMatchSnapshot()));")
        .write(
            "__snapshots__/sizes.test.js.snap",
            "// Jest Snapshot v1, https://goo.gl/fbAQLP\nexports[`1 1`] = `0`;\nexports[`2 1`] = `0`;\n");
    project.check(
        "node_modules/.bin/jest -i --ci",
        mutant("lists.js", ".s..;", "];", "killed: A file has no test.")
            + mutant("lists.js", "1, 2", "1", "killed: A snapshot is obsolete."));
  }

  @Test
  @Tag("weekly")
  void projectsWhoseTestsCannotBeToldApartAreLeftToTheCommand() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", CURRENT);
    project
        .work
        .write(
            "jest.config.js",
            "exports.projects = [2, 1].map((A) => ({ id: `p${A}`, globals: { A } }));")
        .write("add.js", "exports.add = (a, b) => a + b;\n")
        .write("add.test.js", test("require('./add.js').add(A, 3 - A)"));
    Outcome run =
        project.check("npx jest -i", mutant("add.js", "a + b", "a + 2", "killed cold: One fails."));
    assertThat(run.err()).contains("two projects of the same name run one file");
  }

  @Test
  void codeThatCanTellAThreadFromAProcessIsLeftToTheCommand() throws IOException {
    NodeProject project = new NodeProject(temporary, "vitest", CURRENT);
    String command = "node_modules/.bin/vitest run --globals --pool=threads";
    project
        .work
        .write("add.js", ADD)
        .write("add.test.js", "import { add } from './add.js';\n" + test("add(1, 2)"));
    project.check(command, mutant("add.js", "a + b", "a - b", "killed: Wrong."));

    project.work.write(
        "add.js",
        """
        import { isMainThread } from "node:worker_threads";
        export const add = (a, b) => (isMainThread ? a + b : b + a);
        """);
    Outcome run =
        project.check(
            command, mutant("add.js", "a + b", "a - b", "survived cold: No thread runs it."));
    assertThat(run.err())
        .contains("add.js can tell that it does not run in one of Vitest's threads");
  }

  @Test
  void aFileThatDoesNotLoadTheMutantStillRunsWhereItCouldNoticeIt() throws IOException {
    NodeProject project = new NodeProject(temporary, "vitest", CURRENT);
    String fs = "import fs from 'node:fs';\n";
    project
        .work
        .write("add.js", fs + ADD + "if (1 > 2) fs.writeFileSync('left', '');\n")
        // The largest file goes first.
        .write(
            "add.test.js",
            "import { add } from './add.js';\n" + test("add(1, 2)") + "//".repeat(99))
        .write("left.test.js", fs + test("fs.existsSync('left') || 3"))
        .write("text.test.js", fs + test("/b . a/.test(fs.readFileSync('add.js')) || 3"))
        .write("apart.test.js", test("3"));
    project.check(
        "node_modules/.bin/vitest run --globals --no-file-parallelism",
        KILLED
            + mutant("add.js", "1 > 2", "2 > 1", "killed: It leaves a file.")
            + mutant("add.js", "a + b", "b + a", "killed: Its text is read.")
            + mutant("add.js", "1 > 2", "1 > 3", "survived: The same."));
  }

  @Test
  void mochasHooksRetriesAndBothKindsOfModuleWork() throws IOException {
    NodeProject project = new NodeProject(temporary, "mocha", CURRENT);
    project
        .work
        .write(".mocharc.json", "{\"require\": \"./hooks.mjs\", \"retries\": 1}")
        .write("add.mjs", ADD + "globalThis.installed = true;\n")
        .write("late.mjs", "export const late = 5;\n")
        .write(
            "hooks.mjs",
            "export const mochaHooks = { beforeEach() { this.sum = 3; } };\n"
                + "export const mochaGlobalSetup = () => void (process.env.MODE = 'on');\n")
        .write(
            "test/add.mjs",
            """
            import assert from "node:assert";
            import { it } from "mocha";
            import { add } from "../add.mjs";
            let tries = 0;
            it("adds", function () {
              assert.equal(++tries, 2);
              assert.deepEqual([add(1, 2), installed, process.env.MODE], [this.sum, true, "on"]);
            });
            """)
        .write(
            "test/late.cjs",
            "it('imports', async () => require('assert')((await import('../late.mjs')).late > 4));");
    project.check(
        "node_modules/.bin/mocha",
        mutant("add.mjs", "a + b", "a - b", "killed: Wrong.")
            + mutant("add.mjs", "a + b", "b + a", "survived: The same.")
            + mutant("add.mjs", "a + b", "a +", "killed: A syntax error.")
            + mutant("add.mjs", "installed", "other", "killed: A global of earlier runs.")
            + mutant("late.mjs", "5", "4", "killed: CommonJS imports it.")
            + mutant("hooks.mjs", "3", "4", "killed: A root hook.")
            + mutant("hooks.mjs", "MODE", "OTHER", "killed: The global set-up."));
  }

  @Test
  void whatAnEarlierMutantLeftInABuildOutputKillsNoOther() throws IOException {
    NodeProject project = new NodeProject(temporary, "jest", CURRENT);
    project
        .work
        .write(
            "package.json", "{\"scripts\": {\"pretest\": \"cp add.js out\", \"test\": \"jest\"}}")
        .write("add.js", "exports.add = (a, b) => a + b;\n")
        .write("add.test.js", test("require('./out/add.js').add(1, 2)"));
    Outcome run =
        project.check(
            "npm test",
            "build: mkdir -p out && cp -n add.js out || true\n"
                + mutant("add.js", "a + b", "a - b", "killed cold: Wrong.")
                + mutant("add.js", "a + b", "b + a", "survived cold: The same."));
    assertThat(run.all()).doesNotContain("is not used");
  }

  private static String test(String three) {
    return "test('adds', () => expect(" + three + ").toBe(3));\n";
  }
}
