// Stands for Vitest's main process inside a test process. It takes the reports itself, and remembers
// the compiled modules, so a file that has run before runs again without a message to the child.
import { current } from "./file-run.mjs";
import { digest, Recent } from "./file-watch.mjs";
import { isCounted } from "./line-counters.mjs";
import { callChild } from "./test-main.mjs";

/** @type {import("vitest").RunnerTestFile[]} */
export const collected = [];
/** @type {unknown[]} */
export const unhandledErrors = [];
/** @type {Map<string, {file?: string, versions: Recent<any>}>} */
const modules = new Map();
const resolved = new Map();

/** @type {Record<string, (...args: any[]) => unknown>} */
const own = {
  fetch,
  fetchWarmModules: () => null,
  onCollected: (files) => void collected.push(...files),
  onUnhandledError: (error) => void unhandledErrors.push(error),
  onTaskArtifactRecord: (_, artifact) => artifact,
  snapshotSaved() {},
};

/** @type {any} */
export const rpc = new Proxy(own, {
  get: (_, /** @type {string} */ name) => (name === "then" ? undefined : answer.bind(null, name)),
});

/**
 * @param {string} method
 * @param {unknown[]} args
 */
async function answer(method, ...args) {
  if (method in own) {
    return own[method](...args);
  } else if (!/^resolve(Id|SnapshotPath)?$/.test(method)) {
    return method.startsWith("on") ? undefined : callChild(method, ...args);
  }
  const key = [method, ...args].join("\0");
  if (!resolved.has(key)) {
    resolved.set(key, await callChild(method, ...args));
  }
  return resolved.get(key);
}

/** @type {(id: string, importer: string | undefined, environment: string) => Promise<object>} */
async function fetch(id, importer, environment) {
  // Vite has made the imports of the project's own files absolute.
  const key = `${environment}\0${id}\0${id[0] === "/" ? "" : importer}`;
  const { file, versions } = modules.get(key) ?? { versions: new Recent() };
  let version = versionOf(file);
  let module = versions.get(version);
  if (!module) {
    module = await callChild("fetch", id, importer, environment);
    modules.set(key, { file: module.file, versions });
    version = versionOf(module.file);
  }
  versions.use(version, module);
  current.loads(module.file ?? "");
  return { ...module, invalidate: false };
}

/** @param {string | undefined} file */
function versionOf(file) {
  return file ? `${digest(file)} ${Boolean(isCounted(current.job, file))}` : "";
}
