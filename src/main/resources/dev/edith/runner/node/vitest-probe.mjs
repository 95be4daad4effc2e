import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { observe } from "./observe.mjs";
import { fileKey, firstInUse, testNamer } from "./recording.mjs";

/** @import { TestModule, Vitest } from "vitest/node" */

/** @type {import("./probe.mjs").Watch} */
export async function watch(record, script) {
  if (!script.endsWith("/vitest/vitest.mjs")) {
    return;
  }
  const library = new URL("dist/node.js", pathToFileURL(script));
  const { version } = JSON.parse(readFileSync(new URL("../package.json", library), "utf8"));
  const invocation = record(library.href, version);
  if (invocation.unsupported) {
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
  observe(BaseSequencer.prototype, "sort", { after: (sequencer) => (vitest ??= sequencer.ctx) });
  for (const { prototype } of builtIn) {
    observe(prototype, "onInit", { before: ([context]) => (vitest ??= context) });
  }
  process.prependListener("exit", () => vitest && describe(vitest, builtIn, invocation));
}

/**
 * @param {Vitest} vitest after its run
 * @param {unknown[]} builtInReporters
 * @param {import("./recording.mjs").Invocation} invocation
 */
function describe(vitest, builtInReporters, invocation) {
  const { coverage, changed } = vitest.config;
  for (const file of vitest.state.getFiles().filter(({ pool }) => pool !== "typescript")) {
    const { filepath: path, projectName: project = "" } = file;
    const name = testNamer(fileKey(invocation.folder, { path, project }));
    const { children } = /** @type {TestModule} */ (vitest.state.getReportedEntity(file));
    for (const test of children.allTests("passed")) {
      invocation.tests.push(name([test.fullName]));
    }
  }
  invocation.obstacle = firstInUse({
    "a coverage threshold": coverage.enabled && "thresholds" in coverage && coverage.thresholds,
    // It is a known way to fail a run that prints.
    onConsoleLog: vitest.config.onConsoleLog !== undefined,
    "type checks": vitest.projects.some((project) => project.config.typecheck.enabled),
    "a reporter of its own": Reflect.get(vitest, "reporters").some(
      (/** @type {object} */ reporter) => !builtInReporters.includes(reporter.constructor),
    ),
  });
  if (changed || invocation.argv.some((word) => /^--(changed|last-?failed)/i.test(word))) {
    invocation.unsupported = "the command has its tests chosen by what has changed or failed";
  }
}
