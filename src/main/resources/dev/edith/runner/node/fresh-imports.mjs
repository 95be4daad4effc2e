// Makes each sandbox load its own copy of the modules that Node loads for it, as it would in a
// process of its own. Otherwise a mutant that no longer configures a package would find it configured.
//
// Node cannot forget an ES module, so each copy gets a URL of its own, by a query that this module's
// `resolve` hook passes on from importer to imported.
import Module from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";

const QUERY = /\?edith=[^?]*$/;
const FUNCTION = Symbol.for("edith.function");

const { cache } = Module.createRequire(import.meta.url);
/** Node's private functions, which every tool that extends `require` relies on. */
const loader = /** @type {any} */ (Module);

/**
 * The number of the current copy, and the packages that all must see one copy of. Node 20 runs
 * hooks in a thread of their own.
 */
let shared = { copy: new Int32Array(new SharedArrayBuffer(4)), framework: /$^/ };
/** @type {(path: string, code: string) => string} hears of each module, and may alter it */
let transform;
/** The CommonJS modules that were loaded before the current copy. */
let kept = new Set();

/** @param {typeof shared} data */
export function initialize(data) {
  shared = data;
}

/**
 * Both `module.register` and `module.registerHooks` can use this.
 *
 * @param {string} specifier
 * @param {{parentURL?: string, conditions: string[]}} context
 * @param {(specifier: string, context: any) => any} next
 * @returns {any} a promise if `next` returns one
 */
export function resolve(specifier, context, next) {
  const { parentURL = "", conditions } = context;
  const isCommonJs =
    isCopied(parentURL) && !parentURL.startsWith(new URL(".", import.meta.url).href);
  const own = isCommonJs && [...conditions].includes("import") ? `?edith=${shared.copy[0]}` : "";
  const [query = own] = parentURL.match(QUERY) ?? [];
  /** @param {{url: string}} resolved */
  const copy = (resolved) =>
    query && isCopied(resolved.url) ? { ...resolved, url: resolved.url + query } : resolved;
  const resolved = next(specifier, context);
  return resolved instanceof Promise ? resolved.then(copy) : copy(resolved);
}

/** @param {string} url */
function isCopied(url) {
  return url.startsWith("file:") && !url.includes("?") && !shared.framework.test(url);
}

/** @type {import("node:module").LoadHookSync} */
function load(url, context, next) {
  const loaded = next(url, context);
  if (!QUERY.test(url) || !loaded.source || loaded.format?.startsWith("commonjs")) {
    return loaded;
  }
  const code = Buffer.from(/** @type {Uint8Array} */ (loaded.source)).toString();
  return { ...loaded, source: transform(fileURLToPath(url), code) };
}

/**
 * @param {string} framework a pattern for the names of its packages
 * @param {typeof transform} listener
 */
export function hookImports(framework, listener) {
  shared.framework = new RegExp(`/node_modules/(${framework})/`);
  transform = listener;
  if (Module.registerHooks) {
    Module.registerHooks({ resolve, load });
  } else {
    Module.register(import.meta.url, { data: shared });
  }
  hookCommonJs();
}

function hookCommonJs() {
  const { _load: loadModule, prototype } = loader;
  const compile = prototype._compile;
  // To find the names that a module re-exports, Node puts the other into its cache unloaded. If it
  // remembers how that was resolved, it takes it for a cycle, and the names stay undefined.
  loader._load = (/** @type {any[]} */ ...args) => {
    let path = "";
    try {
      path = loader._resolveFilename(args[0], args[1]);
    } catch {
      // Loading it says why.
    }
    return loadModule.apply(loader, cache[path]?.loaded === false ? [path] : args);
  };
  /** @type {Map<string, {code: string, body: Function}>} */
  const compiled = new Map();
  // Calling a module's function again is many times as fast as compiling it.
  prototype._compile = function (/** @type {any[]} */ ...[source, path, format]) {
    const code = transform(path, source);
    if (compiled.get(path)?.code !== code) {
      const names = ["exports", "require", "module", "__filename", "__dirname"];
      if (format?.match(/module|typescript/) || !isFunctionBody(names, code)) {
        return compile.call(this, code, path, format);
      }
      const body = compile.call(this, `return function (${names}) {${code}\n}`, path, format);
      compiled.set(path, { code, body });
    }
    const { body } = compiled.get(path) ?? {};
    Object.defineProperty(this, FUNCTION, { value: body, configurable: true });
    const call = `return module[Symbol.for("${FUNCTION.description}")].apply(this, arguments)`;
    return compile.call(this, call, path, format);
  };
}

/**
 * @param {string[]} names
 * @param {string} code
 */
function isFunctionBody(names, code) {
  try {
    return Boolean(new Function(...names, code));
  } catch {
    return false;
  }
}

export function beginCopy() {
  shared.copy[0]++;
  kept = new Set(Object.keys(cache));
}

/** @param {string} id of a module, in whose place the result is to be imported */
export function copyUrl(id) {
  const url = id.startsWith("/") ? pathToFileURL(id).href : id;
  // Vitest tells an ES module by how its URL ends.
  return isCopied(url) ? `${url}?edith=${shared.copy[0]}${url.endsWith(".mjs") ? ".mjs" : ""}` : id;
}

/**
 * Forgets the CommonJS modules.
 *
 * @returns {{paths: string[], forgotten: boolean}} them, and whether none of them stays loaded
 */
export function endCopy() {
  const paths = Object.keys(cache).filter(
    (path) => !kept.has(path) && !shared.framework.test(path),
  );
  let forgotten = true;
  for (const path of paths) {
    // `require` of an ES module takes no query, and an add-on cannot be loaded twice.
    forgotten &&= !types.isModuleNamespaceObject(cache[path]?.exports) && !path.endsWith(".node");
    delete cache[path];
  }
  return { paths, forgotten };
}
