// Runs one test file after another with Jest's own runner, which gives each a new context and new
// modules. What is saved is reading the configuration, crawling the files, and compiling.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { loseTrack, trackFileAccess } from "./file-access.mjs";
import { beginFile, current } from "./file-run.mjs";
import { forget, replaceCache } from "./jest-transforms.mjs";
import { awaitTimers, beginLeftovers, endLeftovers, trackLeftovers } from "./leftovers.mjs";
import { readInvocation, testNamer } from "./recording.mjs";
import { nodeObjects, snapshot } from "./shared-state.mjs";

/** @import { Circus, Config } from "@jest/types" */
/** @import { TestContext, TestResult } from "@jest/test-result" */

/** ts-jest reports type errors only when it compiles, and they depend on other files. */
const checksTypes = (/** @type {Config.ProjectConfig} */ config) =>
  config.transform.some(([, path]) => path.includes("ts-jest"));

const { argv, files, library, options } = readInvocation();
process.argv = argv;
process.env.NODE_ENV ??= "test";
/** Loads Jest's own packages. */
const require = createRequire(library);
trackLeftovers();
/** @type {{globalConfig: Config.GlobalConfig, configs: Config.ProjectConfig[]}} */
const read = await require("jest-config").readConfigs(options.argv, options.projects);
const globalConfig = { ...read.globalConfig, collectCoverage: false, detectOpenHandles: false };
const { SearchSource } = require(library);
/** @type {{name: string, context: TestContext, source: any}[]} */
const projects = [];
for (const own of read.configs) {
  const name = own.displayName?.name ?? "";
  if (!files.some((file) => file.project === name)) {
    continue;
  } else if (!/\/jest-runner\//.test(own.runner) || !/\/jest-circus\//.test(own.testRunner)) {
    throw new Error("the configuration replaces Jest's runner or test runner");
  }
  const config = {
    ...own,
    cacheDirectory: fileURLToPath(new URL("cache", import.meta.url)),
    cache: own.cache && !checksTypes(own),
  };
  const crawling = { maxWorkers: 1, watchman: false };
  const context = await require("jest-runtime").default.createContext(config, crawling);
  projects.push({ name, context, source: new SearchSource(context) });
}
const configs = projects.map(({ context }) => context.config);
new Set(configs.map((config) => config.testRunner)).forEach(follow);
await replaceCache(require, configs[0]);
trackFileAccess();

/** @type {() => boolean} */
let restoreShared;
/** @type {() => boolean} */
let restoreVariables;
/** Whether a global hook is an ES module, whose imports Node does not list. */
let hasOpaqueHook = false;

/** @param {string[]} stale */
export async function begin(stale) {
  forget(stale);
  restoreVariables = snapshot([process.env]);
  await runGlobalHooks("globalSetup");
}

export async function end() {
  await runGlobalHooks("globalTeardown");
  restoreVariables();
  return Object.keys(require.cache).filter((path) => !path.includes("/node_modules/"));
}

/** @param {"globalSetup" | "globalTeardown"} kind */
async function runGlobalHooks(kind) {
  for (const path of new Set([...configs, globalConfig].flatMap((config) => config[kind] ?? []))) {
    const config = configs.find((config) => config[kind] === path) ?? configs[0];
    const transformer = await require("@jest/transform").createScriptTransformer(config);
    await transformer.requireAndTranspileModule(path, async (/** @type {Function} */ hook) => {
      await hook(globalConfig, config);
    });
    const loaded = require.cache[path];
    hasOpaqueHook ||= !loaded || types.isModuleNamespaceObject(loaded.exports);
  }
}

/** @type {import("./session.mjs").Suite["run"]} */
export async function run({ path, project }, job) {
  const named = projects.filter(({ name }) => name === project);
  const { context } = named.find(({ source }) => source.isTestFilePath(path)) ?? named[0];
  // Jest marks what its environments must not clean up.
  restoreShared ??= snapshot(nodeObjects(), (key) => String(key).includes("$$jest"));
  const folder = process.cwd();
  beginLeftovers();
  beginFile(job);
  if (checksTypes(context.config)) {
    loseTrack();
  }
  const runner = new (require("jest-runner").default)(globalConfig, {});
  runner.on("test-file-success", (/** @type {[unknown, TestResult]} */ [, result]) => note(result));
  runner.on("test-file-failure", (/** @type {[unknown, Error]} */ [, error]) =>
    current.fails(String(error?.message || error?.stack || error)),
  );
  await runner.runTests([{ path, context }], { isInterrupted: () => false }, { serial: true });
  const waits = !globalConfig.forceExit;
  if (waits && !current.isOver) {
    await awaitTimers();
  }
  const restored = restoreShared();
  process.chdir(folder);
  const isQuiet = await endLeftovers(waits);
  if (process.exitCode) {
    current.doubt = "Jest sets its exit code after the tests";
  } else if (hasOpaqueHook) {
    current.doubt ||= "it cannot tell what an ES module in globalSetup imports";
  }
  process.exitCode = undefined;
  current.spent = !restored || !isQuiet;
  return current.finish();
}

/**
 * Also notes the failures that Jest's scheduler would find in the result.
 *
 * @param {TestResult} result
 */
function note({ testResults, testExecError, failureMessage, snapshot }) {
  const nameOf = testNamer(current.job.key);
  for (const { status, ancestorTitles, title, failureMessages } of testResults) {
    const hasRun = status === "passed" || status === "failed";
    const name = hasRun ? nameOf([...ancestorTitles, title]) : undefined;
    if (status === "failed") {
      current.fails(failureMessages.join("\n"), name);
    }
  }
  if (testExecError) {
    current.fails(failureMessage ?? testExecError.message);
  } else if (testResults.length === 0) {
    current.fails("The file has no test.");
  } else if (globalConfig.updateSnapshot !== "all" && (snapshot.unchecked || snapshot.unmatched)) {
    current.fails(`Snapshots are obsolete or do not match: ${snapshot.uncheckedKeys.join(", ")}`);
  }
}

/**
 * Follows the events of jest-circus, which it sends to the environment.
 *
 * @param {string} path of that test runner
 */
function follow(path) {
  const exports = require(path);
  const circus = exports.default ?? exports;
  /** @param {any[]} args */
  const following = (...args) => {
    const environment = args[2];
    const own = environment.handleTestEvent?.bind(environment);
    const listener = listenerFor(environment.global);
    environment.handleTestEvent = (/** @type {Circus.Event} */ event, /** @type {any} */ state) => {
      listener(event, state);
      return own?.(event, state);
    };
    current.global = environment.global;
    return circus(...args).finally(() => current.testsEnd());
  };
  Object.assign(require.cache[path] ?? {}, { exports: following });
}

/**
 * @param {Record<symbol, unknown>} global
 * @returns {(event: Circus.Event, state: {describeRetryOptions?: object}) => void}
 */
function listenerFor(global) {
  const done = new Set();
  return (event, state) => {
    if (event.name === "test_start") {
      if (current.isOver && !done.has(event.test)) {
        event.test.mode = "skip";
        current.cutShort = true;
      } else if (!done.has(event.test)) {
        current.testStarts(titles(event.test));
      }
    } else if (event.name === "test_done" && !done.has(event.test)) {
      const blocks = ancestors(event.test);
      done.add(event.test);
      const retries = /** @type {Map<unknown, unknown> | undefined} */ (state.describeRetryOptions);
      const mayRetry =
        global[Symbol.for("RETRY_TIMES")] || blocks.some((block) => retries?.has(block));
      // The file's result brings the message.
      const hasFailed = event.test.errors.length > 0 && !mayRetry;
      current.testEnds(titles(event.test), hasFailed ? "" : undefined);
    }
  };
}

/** @param {Circus.TestEntry} test */
function titles(test) {
  return [...ancestors(test).slice(1), test].map(({ name }) => name);
}

/**
 * @param {Circus.TestEntry | Circus.DescribeBlock} entry
 * @returns {Circus.DescribeBlock[]} from the root, which has no title
 */
function ancestors({ parent }) {
  return parent ? [...ancestors(parent), parent] : [];
}
