import { FreshImports } from "./fresh-imports.mjs";
import { Leftovers } from "./leftovers.mjs";
import { languageObjects, nodeObjects, ProcessState, SharedState } from "./shared-state.mjs";

/** @import { Aftermath, FileRun } from "./file-run.mjs" */

/** @type {SharedState | undefined} */
let builtIns;

/**
 * What a process of the real command has to itself. For a framework that runs tests in Node's own
 * global object, it gives them new modules, and then undoes what they did to shared objects.
 */
export class Sandbox {
  /** Whether the process holds something that cannot be undone. */
  static tainted = false;
  imports;
  leftovers;
  /** @type {SharedState | undefined} */
  #globals;
  /** @type {ProcessState | undefined} */
  #process;

  /**
   * @param {string} framework a pattern for the names of the packages that stay loaded
   * @param {string[]} resources that the framework may leave active
   */
  constructor(framework, resources) {
    this.imports = new FreshImports(framework);
    this.leftovers = new Leftovers(resources);
  }

  /**
   * The framework has set its own globals, and no code of the project has run.
   *
   * @param {object[]} objects of the framework, which tests may extend
   */
  enter(objects) {
    builtIns ??= new SharedState([...languageObjects(), ...nodeObjects(), ...objects], () => false);
    this.#globals ??= new SharedState(
      [globalThis, console, process, process.argv, process.stdout, process.stderr],
      (key) => typeof key === "string" && /^(__vitest|_events|_maxListeners|_writ)/.test(key),
    );
    this.#process ??= new ProcessState();
  }

  /**
   * @param {FileRun} run is told of the modules that were loaded
   * @param {() => unknown} teardown of the framework's own globals
   * @returns {Promise<Aftermath & {lingers: boolean}>} with whether Node would have had to wait
   */
  async leave(run, teardown) {
    const restored = builtIns?.restore() && this.#globals?.restore();
    this.#process?.restore();
    process.exitCode = undefined;
    await teardown();
    const { races, timers, handles } = await this.leftovers.end();
    const { paths, forgotten } = this.imports.end();
    paths.forEach((path) => run.loads(path));
    Sandbox.tainted ||= !restored || !forgotten || handles || !this.#process?.intact;
    const { spawned } = this.leftovers;
    return { races, spawned, spent: Sandbox.tainted, lingers: timers > 0 || handles };
  }
}
