// Starts Vitest, and asks it how it would run each test file, by giving it a pool whose workers only
// take notes.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { readInvocation } from "./recording.mjs";

/** @import { PoolOptions, PoolWorker, TestProject, TestSpecification } from "vitest/node" */

/**
 * @typedef {object} WorkerPlan
 * @property {TestProject} owner
 * @property {{execArgv: string[], env: NodeJS.ProcessEnv}} options of the worker's process
 * @property {unknown} environment such as jsdom, with its options
 * @property {any} [start] the message that prepares a worker, since Vitest 4
 * @property {any} run the message that makes it run this file
 *
 * @typedef {import("./recording.mjs").TestFile & WorkerPlan} PlannedFile
 */

const POOL = "edith";

const invocation = readInvocation();
/** @type {typeof import("vitest/node")} */
export const library = await import(invocation.library);
const hasTinypool = parseInt(library.version) === 3;
process.argv = invocation.argv;
Object.assign(process.env, { TEST: "true", VITEST: "true" });
process.env.NODE_ENV ??= "test";
const { filter, options } = library.parseCLI(["vitest", ...invocation.argv.slice(2)]);
const { exclude, ...rest } = options;
/** @type {any} */
const overridden = {
  ...rest,
  ...(exclude && { cliExclude: [exclude].flat() }),
  ...(filter.some((name) => name.includes(":")) && { includeTaskLocation: true }),
  run: true,
  watch: false,
  api: false,
  ui: false,
  bail: 0,
  cache: false,
  fsModuleCache: false,
  coverage: { enabled: false },
  reporter: undefined,
  reporters: [{}],
};
export const vitest = await library.createVitest("test", overridden);
for (const { config } of vitest.projects) {
  const pool = config.browser.enabled ? "browser" : config.pool;
  if (pool !== "forks" && pool !== "threads") {
    throw new Error(`the tests run in Vitest's ${pool} pool`);
  } else if (config.runner || config.experimental?.viteModuleRunner === false) {
    throw new Error("the configuration replaces Vitest's test runner or module runner");
  } else if (!hasTinypool) {
    config.pool = POOL;
    config.poolRunner = { name: POOL, createPoolWorker: (options) => poolWorker(pool, options) };
  }
}
if (hasTinypool) {
  await followTinypool();
}

/** @type {TestSpecification[] | undefined} */
let found;
/** @type {PlannedFile[]} */
let files = [];

/** Also runs the global set-up, unless that has been done. */
export async function plan() {
  files = [];
  if (!found) {
    const all = await vitest.getRelevantTestSpecifications(filter);
    const { shard, sequence } = vitest.config;
    // Vitest 3 takes its shard later.
    const own = shard && !hasTinypool ? await new sequence.sequencer(vitest).shard(all) : all;
    found = own.filter((specification) => specification.pool !== "typescript");
  }
  const { unhandledErrors } = await vitest.runTestSpecifications(found);
  if (unhandledErrors.length > 0) {
    throw new Error(`Vitest's set-up fails: ${Object(unhandledErrors[0]).message}`);
  }
  return files;
}

/** Vitest 3 gives each job to Tinypool. */
async function followTinypool() {
  const path = createRequire(invocation.library).resolve("tinypool/package.json");
  const { Tinypool } = await import(new URL("dist/index.js", pathToFileURL(path)).href);
  Tinypool.prototype.run = async function (/** @type {any} */ { port, ...job }) {
    port?.close();
    const { execArgv, env } = this.options;
    const owner = vitest.getProjectByName(job.projectName);
    const { isolate = true, singleFork, singleThread } = job.config.poolOptions?.[job.pool] ?? {};
    const isolated = isolate && !singleFork && !singleThread;
    const worker = { owner, options: { execArgv, env }, isolated, environment: job.environment };
    for (const file of job.files) {
      const run = { ...job, files: [file] };
      files.push({ ...worker, path: file.filepath, project: owner.name, run });
    }
  };
}

/**
 * @param {string} pool the project's own
 * @param {PoolOptions} options
 * @returns {PoolWorker}
 */
function poolWorker(pool, { project: owner, execArgv, env }) {
  const isolated = owner.config.isolate;
  /** @type {(message: object) => void} */
  let answer = () => {};
  /** @type {any} */
  let start;
  const worker = { owner, project: owner.name, options: { execArgv, env }, isolated };
  const answers = { start: "started", run: "testfileFinished", stop: "stopped" };
  return {
    name: POOL,
    on: (event, listener) => void (event === "message" && (answer = listener)),
    off() {},
    async start() {},
    async stop() {},
    deserialize: (message) => message,
    send: (/** @type {any} */ message) => {
      if (message.type === "start") {
        const config = { ...message.context.config, pool };
        start = { ...message, context: { ...message.context, config, pool } };
      }
      for (const file of message.type === "run" ? message.context.files : []) {
        const run = { ...message, context: { ...message.context, files: [file] } };
        const { environment } = start.context;
        files.push({ ...worker, path: file.filepath, environment, start, run });
      }
      const type = Reflect.get(answers, message.type);
      queueMicrotask(() => type && answer({ type, __vitest_worker_response__: true }));
    },
  };
}
