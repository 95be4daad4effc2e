// Runs one test file after another with Vitest's own worker code. Between files it does what a new
// process would: modules are evaluated again, and what tests did to shared objects is undone.
import { inspect } from "node:util";
import { trackFileAccess } from "./file-access.mjs";
import { FileRun, serve } from "./file-run.mjs";
import { observe, trackLeftovers, turn } from "./leftovers.mjs";
import { Sandbox } from "./sandbox.mjs";
import { Server } from "./vitest-server.mjs";

/** @import { RunnerTask } from "vitest" */
/** @import { FileResult, Job } from "./file-run.mjs" */

/**
 * What Vitest's worker gets from this module, in any version.
 *
 * @typedef {object} WorkerHost
 * @property {any} rpc
 * @property {(setUp: () => Promise<() => unknown>) => Promise<void>} prepare sets up the
 *   environment, such as jsdom, unless the sandbox has one
 * @property {(id: string) => string} external what to import in place of a module that Vite
 *   leaves to Node
 * @property {(state: any) => any} adopt completes the worker's state for one file
 */

/** These hold the state of the running test, so all must see one copy. */
const FRAMEWORK = "vitest|vite-node|chai|@vitest/(?!.*(web-worker|eslint))[^/]+";

const server = new Server(serve({ start, run, leaveSandbox }));

/** @type {typeof import("vitest")} */
let vitest;
/** @type {(message: object) => Promise<unknown>} */
let runFile;
/** @type {FileRun} */
let current;
/** @type {Sandbox | undefined} */
let sandbox;
/** @type {(() => unknown) | undefined} */
let teardown;
/** @type {(() => unknown)[]} */
const cleanups = [];
/** @type {any} */
let state;
let isTracking = false;

/** @type {WorkerHost} */
const host = {
  rpc: server.rpc,
  async prepare(setUp) {
    teardown ??= await setUp();
    // Vitest may have a timer running, which throttles its reports.
    sandbox ??= new Sandbox(FRAMEWORK, ["Timeout"]);
  },
  external(id) {
    if (/^(file:|\/)/.test(id) && !id.includes("/node_modules/")) {
      current.losesTrack();
    }
    return sandbox?.imports.url(id) ?? id;
  },
  adopt: (next) =>
    (state = Object.assign(next, {
      rpc: server.rpc,
      onCleanup: (/** @type {() => unknown} */ cleanup) => cleanups.push(cleanup),
    })),
};

/**
 * @param {string} library the URL of `vitest/node`
 * @param {object | undefined} message that prepares a worker, since Vitest 4
 */
async function start(library, message) {
  if (message) {
    runFile = await startWorker(library, message);
    await loadVitest(library);
  } else {
    runFile = await (await import("./vitest3-worker.mjs")).startWorker(library, host, loadVitest);
  }
}

/** @param {string} library */
async function loadVitest(library) {
  vitest = await import(new URL("index.js", library).href);
  const { prototype } =
    vitest.TestRunner ?? (await import(new URL("runners.js", library).href)).VitestTestRunner;
  follow(prototype);
  // Its first use defines a global that cannot be deleted.
  void globalThis.Response;
}

/**
 * @param {string} library
 * @param {object} first message
 */
async function startWorker(library, first) {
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
      context = { ...given, rpc: server.rpc };
      return async () => {};
    },
    onModuleRunner: (/** @type {any} */ { evaluator }) => {
      const load = Object.getPrototypeOf(evaluator).runExternalModule.bind(evaluator);
      evaluator.runExternalModule = (/** @type {string} */ id) =>
        load(id in evaluator.stubs ? id : host.external(id));
    },
    runTests: async (next, traces) => {
      await host.prepare(() => worker.setupEnvironment(context));
      next.onCancel = () => () => {};
      await worker.runBaseTests("run", host.adopt(next), traces);
    },
    collectTests() {},
  });
  await tell(first);
  return tell;
}

/**
 * @param {object} message
 * @param {boolean} isolated
 * @param {Job} job
 * @param {string[]} stale
 * @returns {Promise<FileResult & {unhandled?: string}>} with the first error that nothing caught
 */
async function run(message, isolated, job, stale) {
  current = new FileRun(job);
  server.begin(current, stale);
  await runFile(message);
  await turn();
  current.testsEnd();
  const [unhandled] = server.unhandledErrors.splice(0).map(format);
  const aftermath = isolated
    ? await leaveSandbox()
    : { races: 0, spawned: sandbox?.leftovers.spawned ?? false, spent: false };
  server.files.forEach(noteErrors);
  return { ...current.finish(aftermath), unhandled };
}

function enterSandbox() {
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
  sandbox?.enter([...assertions, matchers.matchers, matchers.customEqualityTesters, asymmetric]);
  if (sandbox) {
    sandbox.imports.transform = (path, code) => (current.loads(path), code);
  }
}

async function leaveSandbox() {
  for (const cleanup of cleanups.splice(0)) {
    await cleanup();
  }
  vitest.vi.useRealTimers().unstubAllGlobals().unstubAllEnvs();
  const left = await sandbox?.leave(current, () => teardown?.());
  sandbox = teardown = undefined;
  (state?.evaluatedModules ?? state?.moduleCache)?.clear();
  state?.moduleExecutionInfo?.clear();
  Reflect.get(globalThis, "__vitest_mocker__")?.reset();
  // Whether the real command sees an error that comes this late is a matter of timing.
  const races = (left?.races ?? 0) + server.unhandledErrors.splice(0).length;
  return { spawned: false, spent: false, ...left, races };
}

/** @param {any} runner the prototype of Vitest's test runner */
function follow(runner) {
  /**
   * @param {string} hook
   * @param {(this: any, task: RunnerTask) => void} action
   */
  function after(hook, action) {
    const own = runner[hook];
    runner[hook] = function (/** @type {RunnerTask} */ task) {
      const result = own?.call(this, task);
      action.call(this, task);
      return result;
    };
  }
  after("onBeforeCollect", enterSandbox);
  after("onBeforeRunTask", (test) => {
    if (test.mode === "run" || test.mode === "queued") {
      current.testStarts(titles(test));
    }
  });
  after("onAfterRunTask", function (test) {
    const { state, errors = [] } = test.result ?? {};
    if (state === "pass" || state === "fail") {
      current.testEnds(titles(test), state === "fail" ? errors.map(format).join("\n") : undefined);
    }
    if (current.isOver && hasMoreTests(test)) {
      this.cancelRun = true;
      current.leavesOut();
    }
  });
  // Vitest keeps serializers in a list that nothing else can reach.
  observe(vitest.expect, "addSnapshotSerializer", { before: () => (Sandbox.tainted = true) });
}

/**
 * @param {RunnerTask} task
 * @returns {boolean} whether its file has any that have not run
 */
function hasMoreTests(task) {
  /** @type {(each: RunnerTask) => boolean} */
  const waits = (each) =>
    each.mode === "run" && ("tasks" in each ? each.tasks.some(waits) : !each.result);
  return task.file.tasks.some(waits);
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
  if (task.result?.state === "fail" && !current.failed) {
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
