// Asks Vitest how it would run each test file, by giving it a pool whose workers only take notes.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** @import { PoolOptions, PoolWorker, TestProject, TestSpecification, Vitest } from "vitest/node" */
/** @import { TestFile } from "./session.mjs" */

/**
 * @typedef {object} WorkerPlan
 * @property {TestProject} owner
 * @property {{execArgv: string[], env: NodeJS.ProcessEnv}} options of the worker's process
 * @property {boolean} isolated whether the file has a process to itself
 * @property {unknown} environment such as jsdom, with its options
 * @property {any} [start] the message that prepares a worker, since Vitest 4
 * @property {any} run the message that makes it run this file
 *
 * @typedef {TestFile & WorkerPlan} PlannedFile
 */

const POOL = "edith";

export class Planner {
  #vitest;
  #filters;
  /** @type {TestSpecification[] | undefined} */
  #found;
  /** @type {PlannedFile[]} */
  #files = [];

  /**
   * @param {Vitest} vitest
   * @param {string[]} filters from the command line
   */
  constructor(vitest, filters) {
    this.#vitest = vitest;
    this.#filters = filters;
    for (const { config } of parseInt(vitest.version) > 3 ? vitest.projects : []) {
      const pool = config.pool;
      config.pool = POOL;
      config.poolRunner = {
        name: POOL,
        createPoolWorker: (options) => this.#worker(pool, options),
      };
    }
  }

  /**
   * Vitest 3 gives each job to Tinypool.
   *
   * @param {string} library the URL of `vitest/node`
   */
  async followTinypool(library) {
    const path = createRequire(library).resolve("tinypool/package.json");
    const { Tinypool } = await import(new URL("dist/index.js", pathToFileURL(path)).href);
    const planner = this;
    Tinypool.prototype.run = async function (/** @type {any} */ { port, ...job }) {
      port?.close();
      const { execArgv, env } = this.options;
      const owner = planner.#vitest.getProjectByName(job.projectName);
      const { isolate = true, singleFork, singleThread } = job.config.poolOptions?.[job.pool] ?? {};
      const isolated = isolate && !singleFork && !singleThread;
      const plan = { owner, options: { execArgv, env }, isolated, environment: job.environment };
      for (const file of job.files) {
        const run = { ...job, files: [file] };
        planner.#files.push({ ...plan, path: file.filepath, project: owner.name, run });
      }
    };
  }

  /** Also runs the global set-up, unless that has been done. */
  async plan() {
    this.#files = [];
    this.#found ??= await this.#find();
    const { unhandledErrors } = await this.#vitest.runTestSpecifications(this.#found);
    if (unhandledErrors.length > 0) {
      throw new Error(`Vitest's set-up fails: ${Object(unhandledErrors[0]).message}`);
    }
    return this.#files;
  }

  async #find() {
    const vitest = this.#vitest;
    const all = await vitest.getRelevantTestSpecifications(this.#filters);
    const { shard, sequence } = vitest.config;
    // Vitest 3 takes its shard later.
    const own =
      shard && parseInt(vitest.version) > 3 ? await new sequence.sequencer(vitest).shard(all) : all;
    return own.filter((specification) => specification.pool !== "typescript");
  }

  /**
   * @param {string} pool the project's own
   * @param {PoolOptions} options
   * @returns {PoolWorker}
   */
  #worker(pool, { project: owner, execArgv, env }) {
    /** @type {(message: object) => void} */
    let answer = () => {};
    /** @type {any} */
    let start;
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
          const options = { execArgv, env };
          this.#files.push({
            path: file.filepath,
            project: owner.name,
            owner,
            options,
            isolated: owner.config.isolate,
            environment: start.context.environment,
            start,
            run,
          });
        }
        const type = Reflect.get(answers, message.type);
        queueMicrotask(() => type && answer({ type, __vitest_worker_response__: true }));
      },
    };
  }
}
