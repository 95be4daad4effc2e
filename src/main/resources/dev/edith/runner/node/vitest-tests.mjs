// Runs one test file after another with Vitest's own worker code. Between files it does what a new
// process would: modules are evaluated again, and what tests did to shared objects is undone.
import { inspect } from "node:util";
import { FileRun, hasGrown, serve, watchdog } from "./file-run.mjs";
import { FreshImports } from "./fresh-imports.mjs";
import { Leftovers, trackLeftovers, turn } from "./leftovers.mjs";
import { languageObjects, nodeObjects, ProcessState, SharedState } from "./shared-state.mjs";
import { Server } from "./vitest-server.mjs";

/** @import { RunnerTask, RunnerTestFile, WorkerGlobalState } from "vitest" */
/** @import { FileResult, Job } from "./file-run.mjs" */

const child = serve({ start, run, leaveSandbox });
const server = new Server(child);

/** @type {typeof import("vitest")} */
let vitest;
/** @type {typeof import("vitest/worker")} */
let worker;
/**
 * Sends Vitest's worker a message of its pool, and returns the answer.
 *
 * @type {(message: object) => Promise<{error?: any}>}
 */
let tell;
/** @type {any} */
let setupContext;
/** @type {FileRun} */
let current;
/** @type {Sandbox | undefined} */
let sandbox;
/** @type {SharedState | undefined} */
let builtIns;
/** @type {WorkerGlobalState} */
let state;
/** Whether the process holds something that cannot be undone. */
let tainted = false;

/**
 * @param {string} library the URL of `vitest/node`
 * @param {object} message
 */
async function start(library, message) {
  worker = await import(new URL("worker.js", library).href);
  vitest = await import(new URL("index.js", library).href);
  const { prototype } =
    vitest.TestRunner ?? (await import(new URL("runners.js", library).href)).VitestTestRunner;
  follow(prototype);
  // Its first use defines a global that cannot be deleted.
  void globalThis.Response;
  /** @type {((message: object) => void)[]} */
  const listeners = [];
  /** @type {(answer: any) => void} */
  let answered = () => {};
  tell = (message) =>
    new Promise((resolve) => {
      answered = resolve;
      listeners.forEach((listener) => listener(message));
    });
  worker.init({
    on: (listener) => listeners.push(listener),
    off() {},
    post: (answer) => answer.__vitest_worker_response__ && answered(answer),
    setup: async (context) => {
      setupContext = { ...context, rpc: server.rpc };
      return async () => {};
    },
    onModuleRunner: importFreshCopies,
    runTests,
    collectTests() {},
  });
  await tell(message);
}

/** What a process of the real command has to itself: one file, or without isolation, all. */
class Sandbox {
  /** @type {(() => unknown)[]} */
  cleanups = [];
  imports = new FreshImports();
  /** Vitest may have a timer running, which throttles its reports. */
  leftovers = new Leftovers(["Timeout"]);
  /** @type {SharedState | undefined} */
  #globals;
  /** @type {ProcessState | undefined} */
  #process;
  #teardown;

  /** @param {() => Promise<unknown>} teardown of the environment, such as jsdom */
  constructor(teardown) {
    this.#teardown = teardown;
  }

  /** Vitest has set its own globals, and no code of the project has run. */
  enter() {
    if (this.#globals) {
      return;
    }
    const { chai, expect } = vitest;
    const matchers = Reflect.get(globalThis, Symbol.for("$$jest-matchers-object"));
    const assertions = [expect, chai.config, chai.assert, chai.Assertion.prototype];
    const extensions = [matchers.matchers, matchers.customEqualityTesters];
    const asymmetric = Reflect.get(globalThis, Symbol.for("asymmetric-matchers-object"));
    if (!builtIns) {
      // Vitest has taken the untracked timers for its own use.
      trackLeftovers();
    }
    builtIns ??= new SharedState(
      [...languageObjects(), ...nodeObjects(), ...assertions, ...extensions, asymmetric ?? {}],
      () => false,
    );
    this.#globals = new SharedState(
      [globalThis, console, process, process.argv, process.stdout, process.stderr],
      (key) => typeof key === "string" && /^(__vitest|_events|_maxListeners|_writ)/.test(key),
    );
    this.#process = new ProcessState();
  }

  /** @returns {Promise<number>} how many timers were about to fire */
  async leave() {
    for (const cleanup of this.cleanups) {
      await cleanup();
    }
    vitest.vi.useRealTimers().unstubAllGlobals().unstubAllEnvs();
    const restored = builtIns?.restore() && this.#globals?.restore();
    this.#process?.restore();
    process.exitCode = undefined;
    await this.#teardown();
    const left = await this.leftovers.end();
    const { paths, forgotten } = this.imports.end();
    paths.forEach((path) => current.loads(path));
    state.evaluatedModules.clear();
    state.moduleExecutionInfo.clear();
    Reflect.get(globalThis, "__vitest_mocker__")?.reset();
    tainted ||= !restored || !forgotten || left.handles || !this.#process?.intact;
    return left.races;
  }
}

/**
 * @param {object} message
 * @param {Job} job
 * @param {string[]} stale
 * @returns {Promise<FileResult & {unhandled?: string}>} with the first error that nothing caught
 */
async function run(message, job, stale) {
  server.forget(stale);
  current = new FileRun(job);
  current.global = globalThis;
  server.begin(current);
  const { error } = await tell(message);
  if (error) {
    throw new Error(`Vitest's worker fails: ${error.message}`);
  }
  await turn();
  current.testsEnd();
  const [unhandled] = server.unhandledErrors.splice(0).map(format);
  const aftermath = setupContext.config.isolate
    ? await leaveSandbox()
    : { races: 0, spawned: sandbox?.leftovers.spawned ?? false, spent: false };
  server.files.forEach(noteErrors);
  return { ...current.finish(aftermath), unhandled };
}

async function leaveSandbox() {
  const spawned = sandbox?.leftovers.spawned ?? false;
  const timers = (await sandbox?.leave()) ?? 0;
  sandbox = undefined;
  // Whether the real command sees an error that comes this late is a matter of timing.
  const races = timers + server.unhandledErrors.splice(0).length;
  return { races, spawned, spent: tainted || hasGrown() };
}

/**
 * @param {WorkerGlobalState} next
 * @param {any} traces
 */
async function runTests(next, traces) {
  watchdog.pause();
  sandbox ??= new Sandbox(await worker.setupEnvironment(setupContext));
  const { cleanups } = sandbox;
  state = Object.assign(next, {
    rpc: server.rpc,
    onCancel: () => () => {},
    onCleanup: (/** @type {() => unknown} */ cleanup) => cleanups.push(cleanup),
  });
  await worker.runBaseTests("run", state, traces);
}

/** @type {WeakSet<object>} */
const evaluators = new WeakSet();

/** @param {any} moduleRunner */
function importFreshCopies({ evaluator }) {
  if (!evaluators.has(evaluator)) {
    evaluators.add(evaluator);
    const load = evaluator.runExternalModule.bind(evaluator);
    evaluator.runExternalModule = (/** @type {string} */ id) =>
      load(id in evaluator.stubs ? id : (sandbox?.imports.url(id) ?? id));
  }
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
  after("onBeforeCollect", () => sandbox?.enter());
  after("onBeforeRunTask", () => current.testStarts());
  after("onAfterRunTask", function (test) {
    if (!current.failed && (test.result?.state === "pass" || test.result?.state === "fail")) {
      current.testEnds(titles(test));
      noteErrors(test);
    }
    if (current.failed) {
      this.cancelRun = true;
    }
  });
  // Vitest keeps serializers in a list that nothing else can reach.
  const { expect } = vitest;
  expect.addSnapshotSerializer = new Proxy(expect.addSnapshotSerializer, {
    apply(add, self, args) {
      tainted = true;
      return Reflect.apply(add, self, args);
    },
  });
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
