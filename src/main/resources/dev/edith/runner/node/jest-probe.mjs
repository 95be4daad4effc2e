import Module, { createRequire } from "node:module";
import { fileKey, firstInUse, testNamer } from "./recording.mjs";

/** @import { runCLI } from "jest" */

/** These only print or write, so they cannot fail a run. */
const PLAIN_REPORTERS = /^(agent|default|github-actions|summary)$|\/node_modules\/jest-junit\//;

/**
 * Whatever starts Jest calls `runCLI` of `@jest/core`, which returns all that is needed.
 *
 * @type {import("./probe.mjs").Watch}
 */
export async function watch(record) {
  const load = Reflect.get(Module, "_load");
  Reflect.set(Module, "_load", (/** @type {any[]} */ ...[request, parent, ...rest]) => {
    const exports = load.call(Module, request, parent, ...rest);
    if (request !== "@jest/core") {
      return exports;
    }
    /** @type {typeof runCLI} */
    const recorded = async (argv, projects) => {
      const library = createRequire(parent.filename).resolve(request);
      const invocation = record(library, exports.getVersion());
      invocation.options = { argv: JSON.parse(JSON.stringify(argv)), projects };
      // Bailing out would end the process before it has said which files there are.
      const outcome = await exports.runCLI({ ...argv, bail: 0 }, projects);
      describe(outcome, invocation);
      return outcome;
    };
    return { ...exports, __esModule: true, runCLI: recorded };
  });
}

/**
 * @param {Awaited<ReturnType<typeof runCLI>>} outcome
 * @param {import("./recording.mjs").Invocation} invocation
 */
function describe({ results, globalConfig: config }, invocation) {
  for (const { testFilePath: path, displayName, testResults } of results.testResults) {
    const file = { path, project: displayName?.name ?? "", isolated: true };
    const name = testNamer(fileKey(invocation.folder, file));
    invocation.files.push(file);
    for (const test of testResults.filter(({ status }) => status === "passed")) {
      invocation.tests.push(name([...test.ancestorTitles, test.title]));
    }
  }
  invocation.obstacle = firstInUse({
    "a coverage threshold": config.collectCoverage && config.coverageThreshold,
    "a testResultsProcessor": config.testResultsProcessor,
    detectLeaks: config.detectLeaks,
    "a reporter of its own": config.reporters?.some(([name]) => !PLAIN_REPORTERS.test(name)),
  });
  invocation.unsupported ??= firstInUse({
    "its tests chosen by what has changed or failed": config.onlyChanged || config.onlyFailures,
    "a testFailureExitCode of 0": Number(config.testFailureExitCode) === 0,
  });
}
