// The Suite in Vitest's main process. It compiles modules for the test processes.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { hasChanged, Recent } from "./file-watch.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { startProcess } from "./test-process.mjs";
import { library, plan, vitest } from "./vitest-plan.mjs";

/** @import { Suite } from "./session.mjs" */
/** @import { PlannedFile } from "./vitest-plan.mjs" */

/** Each pair of a project and an environment needs its own. */
const MOST_PROCESSES = 4;
/** What works differently in Vitest's threads than in the processes that stand in for them. */
const NOTICES_THREAD = /worker_threads|\bchdir\b|\bTZ\b|process\.(send|umask|abort|title|pid)\b/;

const projects = [...new Set([vitest.getRootProject(), ...vitest.projects])];
const hasGlobalSetup = projects.some(({ config }) => config.globalSetup.length > 0);
/** @type {Recent<import("./test-process.mjs").TestProcess & {options: string}>} */
const workers = new Recent();
/** @type {PlannedFile[]} */
let files = [];
/** @type {import("./file-run.mjs").Job} */
let currentJob;
let obstacle = "";

/** @type {Suite["begin"]} */
export async function begin(stale) {
  stale.forEach((path) => vitest.invalidateFile(path));
  // A comment in a test file can choose its environment.
  if (files.length === 0 || hasGlobalSetup || files.some(({ path }) => stale.includes(path))) {
    files = await plan();
  }
  return files;
}

/** @type {Suite["run"]} */
export async function run(file, job) {
  currentJob = job;
  const worker = await workerFor(file);
  const [result, unhandled] = await worker.call("run", file.run, file.isolated, job);
  if (obstacle) {
    throw new Error(obstacle);
  } else if (unhandled && !vitest.config.dangerouslyIgnoreUnhandledErrors) {
    if (vitest.config.onUnhandledError !== undefined) {
      result.doubt = "onUnhandledError must judge an error";
    } else {
      result.failures.push({ output: `Unhandled ${unhandled}` });
    }
  }
  if (result.spent) {
    await worker.stop();
  }
  return result;
}

/** @type {Suite["end"]} */
export async function end() {
  for (const worker of files.every((file) => file.isolated) ? [] : workers.values()) {
    if (worker.isAlive() && (await worker.call("leave"))) {
      await worker.stop();
    }
  }
  for (const project of hasGlobalSetup ? projects.toReversed() : []) {
    const internals = /** @type {any} */ (project);
    await internals._teardownGlobalSetup();
    internals._globalSetups = undefined;
    (internals.runner.evaluatedModules ?? internals.runner.moduleCache).clear();
  }
  return projects.flatMap(({ vite }) => vite.config.configFileDependencies);
}

/** @param {PlannedFile} file */
async function workerFor(file) {
  const key = `${file.project} ${JSON.stringify(file.environment)}`;
  const options = hasGlobalSetup ? JSON.stringify(file.options) : "";
  let worker = workers.get(key);
  if (!worker?.isAlive() || worker.options !== options) {
    await worker?.stop();
    /** @type {any} */
    const server = library.createMethodsRPC(file.owner);
    const started = startProcess("vitest-tests.mjs", file.options, (method, args) =>
      method === "fetch" ? fetch(file, server, args) : server[method](...args),
    );
    worker = { ...started, options };
    await worker.call("start", file.start);
  }
  await workers.use(key, worker, MOST_PROCESSES)?.stop();
  return worker;
}

/**
 * @param {PlannedFile} planned for which the worker was started
 * @param {any} server
 * @param {string[]} args
 * @returns {Promise<object>} a compiled module
 */
async function fetch(planned, server, args) {
  const [id, importer, environment] = args;
  const { owner, start } = planned;
  let module = await server.fetch(id, importer, environment, {});
  if (!start && !module.externalize) {
    // Vitest 3 names no file.
    const [path] = id.replace(/^\/@fs/, "").split("?");
    const file = [join(owner.config.root, path), path].find((each) => existsSync(each));
    module = { ...module, id: undefined, file: file && realpathSync(file) };
  }
  const { file, code } = module;
  if (file && (start?.context ?? planned.run).pool === "threads" && NOTICES_THREAD.test(code)) {
    obstacle = `${file} can tell that it does not run in one of Vitest's threads`;
  }
  if (file && hasChanged(file)) {
    vitest.invalidateFile(file);
    return fetch(planned, server, args);
  } else if (!file || (module.id ?? file) !== file || !isCounted(currentJob, file)) {
    return module;
  }
  const node = owner.vite.environments?.[environment]?.moduleGraph.getModuleById(module.id);
  const map = module.map ?? node?.transformResult?.map;
  return { ...module, code: withCounters(file, code, library.parseAst(code), map) };
}
