// What a process of the real command has to itself. For a framework that runs tests in Node's own
// global object, a sandbox gives them new modules, and then undoes what they did to shared objects.
import { current } from "./file-run.mjs";
import { beginCopy, endCopy } from "./fresh-imports.mjs";
import { beginLeftovers, endLeftovers } from "./leftovers.mjs";
import { languageObjects, nodeObjects, snapshot } from "./shared-state.mjs";

/** @type {() => boolean} */
let restoreBuiltIns;
/** @type {{restoreGlobals(): boolean, folder: string, listeners: Set<unknown>} | undefined} */
let entered;
let isTainted = false;

// Its first use defines a global that cannot be deleted.
void globalThis.Response;

/** The process holds something that cannot be undone. */
export function taint() {
  isTainted = true;
}

/** @param {string[]} resources that the framework may leave active */
export function openSandbox(resources) {
  beginCopy();
  beginLeftovers(resources);
}

/**
 * The framework has set its own globals, and no code of the project has run.
 *
 * @param {object[]} objects of the framework, which tests may extend
 */
export function enterSandbox(objects) {
  restoreBuiltIns ??= snapshot([...languageObjects(), ...nodeObjects(), ...objects]);
  entered ??= {
    restoreGlobals: snapshot(
      [globalThis, console, process, process.argv, process.env, process.stdout, process.stderr],
      (key) => typeof key === "string" && /^(__vitest|_events|_maxListeners|_writ)/.test(key),
    ),
    folder: process.cwd(),
    listeners: new Set(listeners().map(({ listener }) => listener)),
  };
}

/**
 * @param {() => unknown} teardown of the framework's own globals
 * @param {boolean} waits whether the real command would wait for what the tests leave running
 * @returns {Promise<boolean>} whether the process is spent
 */
export async function leaveSandbox(teardown, waits) {
  const before = entered;
  entered = undefined;
  const restored = before && restoreBuiltIns() && before.restoreGlobals();
  if (before) {
    process.chdir(before.folder);
    const added = listeners().filter(({ listener }) => !before.listeners.has(listener));
    added.forEach(({ event, listener }) => process.off(event, listener));
  }
  process.exitCode = undefined;
  await teardown();
  const isQuiet = await endLeftovers(waits);
  const { paths, forgotten } = endCopy();
  paths.forEach((path) => current.loads(path));
  // A test may have removed listeners, such as the one that hears the child.
  const intact =
    new Set(listeners().map(({ listener }) => listener)).size === before?.listeners.size;
  return (isTainted ||= !restored || !forgotten || !isQuiet || !intact);
}

/** @returns {{event: any, listener: any}[]} */
function listeners() {
  /** @type {NodeJS.EventEmitter} */
  const emitter = process;
  return emitter
    .eventNames()
    .flatMap((event) => emitter.listeners(event).map((listener) => ({ event, listener })));
}
