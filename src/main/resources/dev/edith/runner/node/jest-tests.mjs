// Runs one test file after another with Jest's own runner, which gives each a new context and new
// modules. What is saved is reading the configuration, crawling the files, and compiling.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { trackFileAccess } from "./file-access.mjs";
import { FileRun, serve } from "./file-run.mjs";
import { Transforms } from "./jest-transforms.mjs";
import { Leftovers, trackLeftovers } from "./leftovers.mjs";
import { TestNames } from "./recording.mjs";
import { nodeObjects, ProcessState, SharedState } from "./shared-state.mjs";

/** @import { Circus, Config } from "@jest/types" */
/** @import { TestContext, TestResult } from "@jest/test-result" */
/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Invocation } from "./recording.mjs" */
/** @import { TestFile } from "./session.mjs" */

serve({ start, begin, run, end });

/**
 * Loads Jest's own packages.
 *
 * @type {NodeJS.Require}
 */
let require;
/** @type {Config.GlobalConfig} */
let globalConfig;
/** @type {{context: TestContext, isTest(path: string): boolean}[]} */
let projects;
/** @type {Transforms} */
let transforms;
/** @type {FileRun} */
let current;
/** @type {SharedState | undefined} */
let shared;
/** @type {ProcessState} */
let beforeSetup;
/** Whether a global hook is an ES module, whose imports Node does not list. */
let hasOpaqueHook = false;

/** @param {Invocation} invocation */
async function start(invocation) {
  process.env.NODE_ENV ??= "test";
  require = createRequire(invocation.library);
  process.argv = [invocation.node, invocation.script, ...invocation.arguments];
  trackLeftovers();
  const {
    options: { argv, projects: folders },
    files = [],
  } = invocation;
  /** @type {{globalConfig: Config.GlobalConfig, configs: Config.ProjectConfig[]}} */
  const read = await require("jest-config").readConfigs(argv, folders);
  globalConfig = { ...read.globalConfig, collectCoverage: false, detectOpenHandles: false };
  const { SearchSource } = require(invocation.library);
  projects = [];
  for (const own of read.configs) {
    if (!files.some((file) => file.project === (own.displayName?.name ?? ""))) {
      continue;
    }
    if (!/\/jest-runner\//.test(own.runner) || !/\/jest-circus\//.test(own.testRunner)) {
      throw new Error("the configuration replaces Jest's runner or test runner");
    }
    const config = {
      ...own,
      cacheDirectory: fileURLToPath(new URL("cache", import.meta.url)),
      // ts-jest reports type errors only when it compiles, and they depend on other files.
      cache: own.cache && !own.transform.some(([, path]) => path.includes("ts-jest")),
    };
    const options = { maxWorkers: 1, watchman: false };
    const context = await require("jest-runtime").default.createContext(config, options);
    const source = new SearchSource(context);
    projects.push({ context, isTest: (path) => source.isTestFilePath(path) });
  }
  new Set(projects.map(({ context }) => context.config.testRunner)).forEach(follow);
  transforms = new Transforms(require, () => current);
  await transforms.install(projects[0].context.config);
  trackFileAccess();
}

/** @param {string[]} stale */
async function begin(stale) {
  transforms.begin(stale);
  beforeSetup = new ProcessState();
  await runGlobalHooks("globalSetup");
}

/** @returns {Promise<string[]>} the project's modules that Jest has loaded for itself, outside any test */
async function end() {
  await runGlobalHooks("globalTeardown");
  beforeSetup.restoreVariables();
  return Object.keys(require.cache).filter((path) => !path.includes("/node_modules/"));
}

/** @param {"globalSetup" | "globalTeardown"} kind */
async function runGlobalHooks(kind) {
  const configs = projects.map(({ context }) => context.config);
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

/**
 * @param {TestFile} file
 * @param {Job} job
 * @returns {Promise<FileResult>}
 */
async function run({ path, project }, job) {
  const named = projects.filter(
    ({ context }) => (context.config.displayName?.name ?? "") === project,
  );
  const { context } = named.find(({ isTest }) => isTest(path)) ?? named[0];
  // Jest marks what its environments must not clean up.
  shared ??= new SharedState(nodeObjects(), (key) => String(key).includes("$$jest"));
  const folder = process.cwd();
  const leftovers = new Leftovers();
  current = new FileRun(job);
  const runner = new (require("jest-runner").default)(globalConfig, {});
  runner.on("test-file-success", (/** @type {[unknown, TestResult]} */ [, result]) => note(result));
  runner.on("test-file-failure", (/** @type {[unknown, Error]} */ [, error]) =>
    current.fails(String(error?.message || error?.stack || error)),
  );
  await runner.runTests([{ path, context }], { isInterrupted: () => false }, { serial: true });
  const waits = !globalConfig.forceExit;
  if (waits && !current.isOver) {
    await leftovers.awaitTimers();
  }
  const restored = shared.restore();
  process.chdir(folder);
  const { timers, races, handles } = await leftovers.end();
  const { spawned } = leftovers;
  const doubt = process.exitCode
    ? "Jest sets its exit code after the tests"
    : waits && (timers > 0 || handles)
      ? "a test leaves a timer or a handle open"
      : hasOpaqueHook
        ? "it cannot tell what an ES module in globalSetup imports"
        : undefined;
  process.exitCode = undefined;
  return current.finish({ races, doubt, spawned, spent: !restored || handles });
}

/**
 * Also notes the failures that Jest's scheduler would find in the result.
 *
 * @param {TestResult} result
 */
function note({ testResults, testExecError, failureMessage, snapshot }) {
  const names = new TestNames(current.job.key);
  for (const { status, ancestorTitles, title, failureMessages } of testResults) {
    const hasRun = status === "passed" || status === "failed";
    const name = hasRun ? names.next([...ancestorTitles, title]) : undefined;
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
        current.leavesOut();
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
