// Vitest's main process: it reads the configuration, and compiles modules for the test processes.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { FileWatch } from "./file-watch.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { TestProcess } from "./test-process.mjs";
import { Planner } from "./vitest-plan.mjs";

/** @import * as Library from "vitest/node" */
/** @import { FileResult, Job } from "./file-run.mjs" */
/** @import { Invocation } from "./recording.mjs" */
/** @import { Suite, TestFile } from "./session.mjs" */
/** @import { PlannedFile } from "./vitest-plan.mjs" */

/** Each pair of a project and an environment needs its own. */
const MOST_PROCESSES = 4;

/** @param {Invocation} invocation */
export async function open(invocation) {
  /** @type {typeof Library} */
  const library = await import(invocation.library);
  process.argv = [invocation.node, invocation.script, ...invocation.arguments];
  Object.assign(process.env, { TEST: "true", VITEST: "true" });
  process.env.NODE_ENV ??= "test";
  const { filter, options } = library.parseCLI(["vitest", ...invocation.arguments]);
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
  const vitest = await library.createVitest("test", overridden);
  for (const { config } of vitest.projects) {
    if (config.browser.enabled || !["forks", "threads"].includes(config.pool)) {
      const pool = config.browser.enabled ? "browser" : config.pool;
      throw new Error(`the tests run in Vitest's ${pool} pool`);
    }
    if (config.runner || config.experimental?.viteModuleRunner === false) {
      throw new Error("the configuration replaces Vitest's test runner or module runner");
    }
  }
  const planner = new Planner(vitest, filter);
  if (parseInt(library.version) === 3) {
    await planner.followTinypool(invocation.library);
  }
  return new VitestSuite(library, invocation.library, vitest, planner);
}

/** @implements {Suite} */
class VitestSuite {
  #library;
  #libraryUrl;
  #vitest;
  #planner;
  #projects;
  #hasGlobalSetup;
  /** For the modules that change during a run. */
  #watch = new FileWatch();
  /** @type {PlannedFile[]} */
  #files = [];
  /** @type {Job} */
  #job = { key: "" };
  /**
   * The least recently used comes first.
   *
   * @type {Map<string, {process: TestProcess, options: string, stale: Set<string>}>}
   */
  #processes = new Map();

  /**
   * @param {typeof Library} library
   * @param {string} libraryUrl
   * @param {Library.Vitest} vitest
   * @param {Planner} planner
   */
  constructor(library, libraryUrl, vitest, planner) {
    this.#library = library;
    this.#libraryUrl = libraryUrl;
    this.#vitest = vitest;
    this.#planner = planner;
    this.#projects = [...new Set([vitest.getRootProject(), ...vitest.projects])];
    this.#hasGlobalSetup = this.#projects.some(({ config }) => config.globalSetup.length > 0);
  }

  get isolated() {
    return this.#files.every((file) => file.isolated);
  }

  /** @param {string} path */
  configures(path) {
    return this.#projects.some(({ vite }) => vite.config.configFileDependencies.includes(path));
  }

  /** @param {string[]} stale */
  async begin(stale) {
    for (const path of stale) {
      this.#watch.hasChanged(path, true);
      this.#vitest.invalidateFile(path);
      this.#processes.forEach((entry) => entry.stale.add(path));
    }
    // A comment in a test file can choose its environment.
    const testsChanged = this.#files.some(({ path }) => stale.includes(path));
    if (this.#files.length === 0 || this.#hasGlobalSetup || testsChanged) {
      this.#files = await this.#planner.plan();
    }
    return this.#files;
  }

  /**
   * @param {TestFile} file
   * @param {Job} job
   */
  async run(file, job) {
    const planned = /** @type {PlannedFile} */ (file);
    const { process, stale } = await this.#processFor(planned);
    const forgotten = [...stale];
    this.#job = job;
    stale.clear();
    /** @type {FileResult & {unhandled?: string}} */
    const { unhandled, ...result } = await process.call(
      "run",
      planned.run,
      planned.isolated,
      job,
      forgotten,
    );
    const { dangerouslyIgnoreUnhandledErrors, onUnhandledError } = this.#vitest.config;
    if (unhandled && !dangerouslyIgnoreUnhandledErrors) {
      if (onUnhandledError !== undefined) {
        result.doubt = "onUnhandledError must judge an error";
      } else {
        result.failures.push({ output: `Unhandled ${unhandled}` });
      }
    }
    if (result.spent) {
      await process.stop();
    }
    return result;
  }

  async end() {
    if (!this.isolated) {
      await Promise.all([...this.#processes.values()].map(({ process }) => this.#endRun(process)));
    }
    for (const project of this.#hasGlobalSetup ? this.#projects.toReversed() : []) {
      const internals = /** @type {any} */ (project);
      await internals._teardownGlobalSetup();
      internals._globalSetups = undefined;
      (internals.runner.evaluatedModules ?? internals.runner.moduleCache).clear();
    }
  }

  /** @param {TestProcess} process */
  async #endRun(process) {
    if (process.alive && (await process.call("leaveSandbox")).spent) {
      await process.stop();
    }
  }

  /** @param {PlannedFile} file */
  async #processFor(file) {
    const key = `${file.project} ${JSON.stringify(file.environment)}`;
    const options = this.#hasGlobalSetup ? JSON.stringify(file.options) : "";
    let entry = this.#processes.get(key);
    this.#processes.delete(key);
    if (!entry?.process.alive || entry.options !== options) {
      await entry?.process.stop();
      entry = { process: await this.#start(file), options, stale: new Set() };
    }
    this.#processes.set(key, entry);
    if (this.#processes.size > MOST_PROCESSES) {
      const [[oldest, { process }]] = this.#processes;
      this.#processes.delete(oldest);
      await process.stop();
    }
    return entry;
  }

  /** @param {PlannedFile} file */
  async #start({ owner, options, start }) {
    /** @type {any} */
    const server = this.#library.createMethodsRPC(owner);
    const process = new TestProcess("vitest-tests.mjs", options, {
      ...server,
      fetch: async (id, importer, environment) => {
        const fetch = async () => {
          const module = await server.fetch(id, importer, environment, {});
          if (start || module.externalize) {
            return module;
          }
          // Vitest 3 names no file.
          const [path] = id.replace(/^\/@fs/, "").split("?");
          const file = [join(owner.config.root, path), path].find((each) => existsSync(each));
          return { ...module, id: undefined, file: file && realpathSync(file) };
        };
        let fetched = await fetch();
        if (fetched.file && this.#watch.hasChanged(fetched.file)) {
          this.#vitest.invalidateFile(fetched.file);
          fetched = await fetch();
        }
        return this.#count(fetched, owner, environment);
      },
    });
    await process.call("start", this.#libraryUrl, start);
    return process;
  }

  /**
   * @param {any} fetched a compiled module
   * @param {Library.TestProject} project
   * @param {string} environment
   */
  #count(fetched, project, environment) {
    const { id, file, code, map } = fetched;
    if (!file || (id ?? file) !== file || !isCounted(this.#job, file)) {
      return fetched;
    }
    const module = project.vite.environments?.[environment]?.moduleGraph.getModuleById(id);
    const program = this.#library.parseAst(code);
    return {
      ...fetched,
      code: withCounters(file, code, program, map ?? module?.transformResult?.map),
    };
  }
}
