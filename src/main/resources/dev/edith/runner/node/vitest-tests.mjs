// Runs one test file after another with Vitest's own worker code. Between files it does what a new
// process would: modules are evaluated again, and what tests did to shared objects is undone.
import { inspect } from "node:util";
import { loseTrack, trackFileAccess } from "./file-access.mjs";
import { beginFile, current } from "./file-run.mjs";
import { copyUrl, hookImports } from "./fresh-imports.mjs";
import { trackLeftovers, turn } from "./leftovers.mjs";
import { observe } from "./observe.mjs";
import { readInvocation } from "./recording.mjs";
import { enterSandbox, leaveSandbox, openSandbox, taint } from "./sandbox.mjs";
import { collected, rpc, unhandledErrors } from "./vitest-server.mjs";

/** @import { RunnerTask } from "vitest" */

/** These hold the state of the running test, so all must see one copy. */
const FRAMEWORK = "vitest|vite-node|chai|@vitest/(?!.*(web-worker|eslint))[^/]+";

/** The URL of `vitest/node`. */
export const { library } = readInvocation();

/** @type {typeof import("vitest")} */
let vitest;
/** @type {(message: object) => Promise<unknown>} */
let runFile;
/** @type {(() => unknown) | undefined} of the environment, while a sandbox is open */
let teardown;
/** @type {(() => unknown)[]} */
const cleanups = [];
/** @type {any} */
let state;
let hasHooks = false;
let isTracking = false;

/** @param {object | undefined} message that prepares a worker, since Vitest 4 */
export async function start(message) {
  runFile = message ? await startWorker(message) : (await import("./vitest3-worker.mjs")).runFile;
}

/** @param {() => Promise<() => unknown>} setUp an environment such as jsdom, unless there is one */
export async function prepare(setUp) {
  if (!teardown) {
    teardown = await setUp();
    if (!hasHooks) {
      hasHooks = true;
      hookImports(FRAMEWORK, (path, code) => (current.loads(path), code));
    }
    // Vitest may have a timer running, which throttles its reports.
    openSandbox(["Timeout"]);
  }
}

/** @param {string} id of a module that Vite leaves to Node, in whose place to import the result */
export function external(id) {
  if (/^(file:|\/)/.test(id) && !id.includes("/node_modules/")) {
    loseTrack();
  }
  return teardown ? copyUrl(id) : id;
}

/** @param {any} next the worker's state for one file, which this completes */
export function adopt(next) {
  const onCleanup = (/** @type {() => unknown} */ cleanup) => cleanups.push(cleanup);
  return (state = Object.assign(next, { rpc, onCleanup }));
}

export async function loadVitest() {
  vitest = await import(new URL("index.js", library).href);
  const { prototype } =
    vitest.TestRunner ?? (await import(new URL("runners.js", library).href)).VitestTestRunner;
  follow(prototype);
}

/** @param {object} first message */
async function startWorker(first) {
  /** @type {typeof import("vitest/worker")} */
  const worker = await import(new URL("worker.js", library).href);
  /** @type {((message: object) => void)[]} */
  const listeners = [];
  /** @type {(answer: {error?: Error}) => void} */
  let answered = () => {};
  /** @type {any} */
  let context;
  /** @param {object} message of Vitest's pool */
  const tell = (message) =>
    new Promise((resolve, reject) => {
      answered = ({ error }) =>
        error ? reject(new Error(`Vitest's worker fails: ${error.message}`)) : resolve(undefined);
      listeners.forEach((listener) => listener(message));
    });
  worker.init({
    on: (listener) => listeners.push(listener),
    off() {},
    post: (answer) => answer.__vitest_worker_response__ && answered(answer),
    setup: async (given) => {
      context = { ...given, rpc };
      return async () => {};
    },
    onModuleRunner: (/** @type {any} */ { evaluator }) => {
      const load = Object.getPrototypeOf(evaluator).runExternalModule.bind(evaluator);
      evaluator.runExternalModule = (/** @type {string} */ id) =>
        load(id in evaluator.stubs ? id : external(id));
    },
    runTests: async (next, traces) => {
      await prepare(() => worker.setupEnvironment(context));
      next.onCancel = () => () => {};
      await worker.runBaseTests("run", adopt(next), traces);
    },
    collectTests() {},
  });
  await tell(first);
  await loadVitest();
  return tell;
}

/**
 * @param {object} message
 * @param {boolean} isolated
 * @param {import("./file-run.mjs").Job} job
 * @returns {Promise<unknown[]>} the run, and the first error that nothing caught
 */
export async function run(message, isolated, job) {
  beginFile(job);
  await runFile(message);
  await turn();
  current.testsEnd();
  const [unhandled] = unhandledErrors.splice(0).map(format);
  current.spent = isolated && (await leave());
  collected.splice(0).forEach(noteErrors);
  return [current.finish(), unhandled];
}

function enter() {
  const { chai, expect } = vitest;
  const matchers = Reflect.get(globalThis, Symbol.for("$$jest-matchers-object"));
  const asymmetric = Reflect.get(globalThis, Symbol.for("asymmetric-matchers-object")) ?? {};
  if (!isTracking) {
    // Vitest has taken the untracked timers for its own use.
    isTracking = true;
    trackLeftovers();
    trackFileAccess();
  }
  const assertions = [expect, chai.config, chai.assert, chai.Assertion.prototype];
  enterSandbox([...assertions, matchers.matchers, matchers.customEqualityTesters, asymmetric]);
}

/** @returns {Promise<boolean>} whether the process is spent */
export async function leave() {
  for (const cleanup of cleanups.splice(0)) {
    await cleanup();
  }
  vitest.vi.useRealTimers().unstubAllGlobals().unstubAllEnvs();
  const isSpent = teardown !== undefined && (await leaveSandbox(teardown, false));
  teardown = undefined;
  (state?.evaluatedModules ?? state?.moduleCache)?.clear();
  state?.moduleExecutionInfo?.clear();
  Reflect.get(globalThis, "__vitest_mocker__")?.reset();
  // Whether the real command sees an error that comes this late is a matter of timing.
  current.races += unhandledErrors.splice(0).length;
  return isSpent;
}

/** @param {any} runner the prototype of Vitest's test runner */
function follow(runner) {
  /** @type {(hook: string, action: (task: RunnerTask, self: any) => void) => void} */
  const after = (hook, action) => {
    runner[hook] ??= () => {};
    observe(runner, hook, { after: (self, _, [task]) => action(task, self) });
  };
  after("onBeforeCollect", enter);
  after("onBeforeRunTask", (test) => {
    if (test.mode === "run" || test.mode === "queued") {
      current.testStarts(titles(test));
    }
  });
  after("onAfterRunTask", (test, self) => {
    const { state, errors = [] } = test.result ?? {};
    if (state === "pass" || state === "fail") {
      current.testEnds(titles(test), state === "fail" ? errors.map(format).join("\n") : undefined);
    }
    if (current.isOver && test.file.tasks.some(waits)) {
      self.cancelRun = true;
      current.cutShort = true;
    }
  });
  // Vitest keeps serializers in a list that nothing else can reach.
  observe(vitest.expect, "addSnapshotSerializer", { before: taint });
}

/**
 * @param {RunnerTask} task
 * @returns {boolean} whether it is or has a test that has yet to run
 */
function waits(task) {
  return task.mode === "run" && ("tasks" in task ? task.tasks.some(waits) : !task.result);
}

/**
 * @param {RunnerTask} task
 * @returns {string[]}
 */
function titles(task) {
  return task.suite ? [...titles(task.suite), task.name] : [task.name];
}

/** @param {RunnerTask} task */
function noteErrors(task) {
  if ("tasks" in task) {
    task.tasks.forEach(noteErrors);
  }
  if (task.result?.state === "fail" && current.failures.length === 0) {
    current.fails((task.result.errors ?? []).map(format).join("\n"));
  }
}

/** @param {any} error as Vitest has serialised it */
function format(error) {
  const frames = String(error?.stack ?? "")
    .split("\n")
    .filter((line) => /^\s+at /.test(line) && !/\/node_modules\/|node:|<anonymous>/.test(line));
  const heading =
    typeof error?.message === "string"
      ? `${error.name ?? "Error"}: ${error.message}`
      : inspect(error);
  return [heading, ...frames].join("\n");
}
