import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { fileKey, obstacle, TestNames } from "./recording.mjs";

/** @import { RunnerTask, RunnerTestFile } from "vitest" */
/** @import { Vitest } from "vitest/node" */
/** @import { Recorder } from "./probe.mjs" */
/** @import { Invocation } from "./recording.mjs" */

const OLDEST_MAJOR = 3;

/**
 * @param {Recorder} record
 * @param {string} script
 */
export async function watch(record, script) {
  if (!script.endsWith("/vitest/vitest.mjs")) {
    return;
  }
  const library = new URL("dist/node.js", pathToFileURL(script));
  const invocation = record(library.href);
  const { version } = JSON.parse(readFileSync(new URL("../package.json", library), "utf8"));
  if (parseInt(version) < OLDEST_MAJOR) {
    invocation.unsupported = `it needs Vitest ${OLDEST_MAJOR} or later, not ${version}`;
    return;
  }
  // Adding a reporter would replace the project's own. But Vitest hands itself to its sequencer
  // and its reporters, and few projects replace all of those.
  const {
    BaseSequencer,
    ReportersMap = (await import(new URL("reporters.js", library).href)).ReportersMap,
  } = await import(library.href);
  const builtIn = Object.values(ReportersMap);
  /** @type {Vitest | undefined} */
  let vitest;
  const sort = BaseSequencer.prototype.sort;
  BaseSequencer.prototype.sort = function (/** @type {unknown} */ files) {
    vitest ??= this.ctx;
    return sort.call(this, files);
  };
  for (const { prototype } of builtIn) {
    const onInit = prototype.onInit;
    prototype.onInit = function (/** @type {Vitest} */ context) {
      vitest ??= context;
      return onInit?.call(this, context);
    };
  }
  process.prependListener("exit", () => vitest && describe(vitest, builtIn, invocation));
}

/**
 * @param {Vitest} vitest after its run
 * @param {unknown[]} builtInReporters
 * @param {Invocation} invocation
 */
function describe(vitest, builtInReporters, invocation) {
  const { coverage, changed } = vitest.config;
  const files = vitest.state.getFiles().filter((file) => file.pool !== "typescript");
  invocation.tests = files.flatMap((file) => passedTests(file, invocation.folder));
  invocation.obstacle = obstacle({
    "a coverage threshold": coverage.enabled && "thresholds" in coverage && coverage.thresholds,
    // It is a known way to fail a run that prints.
    onConsoleLog: vitest.config.onConsoleLog !== undefined,
    "type checks": vitest.projects.some((project) => project.config.typecheck.enabled),
    "a reporter of its own": Reflect.get(vitest, "reporters").some(
      (/** @type {object} */ reporter) => !builtInReporters.includes(reporter.constructor),
    ),
  });
  if (changed || invocation.arguments.some((word) => /^--(changed|last-?failed)/i.test(word))) {
    invocation.unsupported = "the command chooses its tests by what has changed or failed";
  }
}

/**
 * @param {RunnerTestFile} file
 * @param {string} folder
 */
function passedTests(file, folder) {
  /**
   * @param {RunnerTask} task
   * @returns {string[][]}
   */
  const passed = (task) =>
    "tasks" in task
      ? task.tasks.flatMap(passed).map((titles) => [task.name, ...titles])
      : task.result?.state === "pass"
        ? [[task.name]]
        : [];
  const names = new TestNames(
    fileKey(folder, { path: file.filepath, project: file.projectName ?? "" }),
  );
  return file.tasks.flatMap(passed).map((titles) => names.next(titles));
}
