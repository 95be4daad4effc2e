import Module, { createRequire } from "node:module";
import { fileKey, obstacle, TestNames } from "./recording.mjs";

/** @import { runCLI } from "jest" */
/** @import { Recorder } from "./probe.mjs" */
/** @import { Invocation } from "./recording.mjs" */

const OLDEST_MAJOR = 29;

/** These only print or write, so they cannot fail a run. */
const PLAIN_REPORTERS = /^(agent|default|github-actions|summary)$|\/node_modules\/jest-junit\//;

/**
 * Whatever starts Jest calls `runCLI` of `@jest/core`, which returns all that is needed.
 *
 * @param {Recorder} record
 */
export function watch(record) {
  const load = Reflect.get(Module, "_load");
  /**
   * @param {string} request
   * @param {{filename: string}} parent
   * @param {unknown[]} rest
   */
  function loading(request, parent, ...rest) {
    const exports = load.call(Module, request, parent, ...rest);
    if (request !== "@jest/core") {
      return exports;
    }
    /** @type {typeof runCLI} */
    const recorded = async (argv, projects) => {
      const invocation = record(createRequire(parent.filename).resolve(request));
      invocation.options = { argv: JSON.parse(JSON.stringify(argv)), projects };
      // Bailing out would end the process before it has said which files there are.
      const outcome = await exports.runCLI({ ...argv, bail: 0 }, projects);
      describe(outcome, exports.getVersion(), invocation);
      return outcome;
    };
    return { ...exports, __esModule: true, runCLI: recorded };
  }
  Reflect.set(Module, "_load", loading);
}

/**
 * @param {Awaited<ReturnType<typeof runCLI>>} outcome
 * @param {string} version
 * @param {Invocation} invocation
 */
function describe({ results, globalConfig: config }, version, invocation) {
  invocation.tests = results.testResults.flatMap((result) => {
    const file = { path: result.testFilePath, project: result.displayName?.name ?? "" };
    (invocation.files ??= []).push(file);
    const passed = result.testResults.filter((test) => test.status === "passed");
    const names = new TestNames(fileKey(invocation.folder, file));
    return passed.map((test) => names.next([...test.ancestorTitles, test.title]));
  });
  invocation.obstacle = obstacle({
    "a coverage threshold": config.collectCoverage && config.coverageThreshold,
    "a testResultsProcessor": config.testResultsProcessor,
    detectLeaks: config.detectLeaks,
    "a reporter of its own": config.reporters?.some(([name]) => !PLAIN_REPORTERS.test(name)),
  });
  if (parseInt(version) < OLDEST_MAJOR) {
    invocation.unsupported = `it needs Jest ${OLDEST_MAJOR} or later, not ${version}`;
  } else if (config.onlyChanged || config.onlyFailures) {
    invocation.unsupported = "the command chooses its tests by what has changed or failed";
  } else if (Number(config.testFailureExitCode) === 0) {
    invocation.unsupported = "testFailureExitCode is 0";
  }
}
