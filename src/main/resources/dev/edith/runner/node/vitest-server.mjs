import { FileWatch, Versions } from "./file-watch.mjs";
import { isCounted } from "./line-counters.mjs";

/** @import { RunnerTestFile } from "vitest" */
/** @import { Calls } from "./calls.mjs" */
/** @import { FileRun } from "./file-run.mjs" */

/**
 * Stands for Vitest's main process inside a test process. It takes the reports itself, and remembers
 * the compiled modules, so a file that has run before runs again without a message to the child.
 */
export class Server {
  #child;
  #watch = new FileWatch();
  /** @type {Map<string, any>} */
  #answers = new Map();
  /** @type {Map<string, {file?: string, versions: Versions<any>}>} */
  #modules = new Map();
  /** @type {FileRun | undefined} */
  #run;
  /** @type {RunnerTestFile[]} */
  files = [];
  /** @type {unknown[]} */
  unhandledErrors = [];
  /** @type {any} */
  rpc;

  /** @param {Calls} child */
  constructor(child) {
    this.#child = child;
    /** @type {Record<string, (...args: any[]) => unknown>} */
    const methods = {
      fetch: (id, importer, environment) => this.#fetch(id, importer, environment),
      resolve: (...args) => this.#remembered("resolve", args),
      resolveId: (...args) => this.#remembered("resolveId", args),
      resolveSnapshotPath: (...args) => this.#remembered("resolveSnapshotPath", args),
      fetchWarmModules: () => null,
      onCollected: (files) => void this.files.push(...files),
      onUnhandledError: (error) => void this.unhandledErrors.push(error),
      onTaskArtifactRecord: (_, artifact) => artifact,
    };
    this.rpc = new Proxy(methods, {
      get: (_, /** @type {string} */ name) =>
        name === "then"
          ? undefined
          : async (/** @type {unknown[]} */ ...args) =>
              name in methods
                ? methods[name](...args)
                : name.startsWith("on") || name === "snapshotSaved"
                  ? undefined
                  : child.call(name, ...args),
    });
  }

  /**
   * @param {FileRun} run
   * @param {string[]} stale
   */
  begin(run, stale) {
    this.#run = run;
    this.files = [];
    stale.forEach((path) => this.#watch.hasChanged(path, true));
  }

  /**
   * @param {string} id
   * @param {string | undefined} importer
   * @param {string} environment
   */
  async #fetch(id, importer, environment) {
    // Vite has made the imports of the project's own files absolute.
    const key = `${environment}\0${id}\0${id[0] === "/" ? "" : importer}`;
    const known = this.#modules.get(key) ?? { versions: new Versions() };
    let module = known.versions.get(this.#version(known.file));
    if (!module) {
      module = await this.#child.call("fetch", id, importer, environment);
      known.file = module.file;
      known.versions.put(this.#version(known.file), module);
      this.#modules.set(key, known);
    }
    if (module.file) {
      this.#run?.loads(module.file);
    }
    return { ...module, invalidate: false };
  }

  /** @param {string | undefined} file */
  #version(file) {
    if (!file || !this.#run) {
      return "";
    }
    this.#watch.hasChanged(file);
    return `${this.#watch.digest(file)} ${Boolean(isCounted(this.#run.job, file))}`;
  }

  /**
   * @param {string} method
   * @param {unknown[]} args
   */
  async #remembered(method, args) {
    const key = `${method}\0${args.join("\0")}`;
    if (!this.#answers.has(key)) {
      this.#answers.set(key, await this.#child.call(method, ...args));
    }
    return this.#answers.get(key);
  }
}
