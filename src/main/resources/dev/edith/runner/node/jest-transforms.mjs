// Takes the place of Jest's cache of compiled modules, which trusts an mtime in whole milliseconds,
// and keeps every version of a file for ever.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { current } from "./file-run.mjs";
import { digest, hasChanged, Recent } from "./file-watch.mjs";
import { isCounted, withCounters } from "./line-counters.mjs";
import { observe } from "./observe.mjs";
import { noticeCompilers, updateTypes } from "./ts-jest-types.mjs";

/** @typedef {{code: string, sourceMapPath: string | null, counted?: Compiled}} Compiled */

/** @type {Map<string, Recent<Compiled>>} by path, project and options, and then by digest */
const cache = new Map();
/** @type {NodeJS.Require} finds the packages that Jest compiles with */
let requireTool;

/**
 * @param {NodeJS.Require} require that finds Jest's packages
 * @param {import("@jest/types").Config.ProjectConfig} config of any project
 */
export async function replaceCache(require, config) {
  requireTool = createRequire(require.resolve("@jest/transform"));
  const transformer = await require("@jest/transform").createScriptTransformer(config);
  const prototype = Object.getPrototypeOf(transformer);
  for (const method of ["transform", "transformAsync"]) {
    prototype[method] = new Proxy(prototype[method], { apply: cached });
  }
  observe(prototype, "transformJson", { before: ([path]) => current.loads(path) });
}

/** @param {string[]} stale */
export function forget(stale) {
  stale.forEach(hasChanged);
  for (const key of updateTypes(stale) ? cache.keys() : []) {
    if (!key.includes("/node_modules/")) {
      cache.delete(key);
    }
  }
}

/**
 * @param {Function} compile a method of Jest's ScriptTransformer
 * @param {any} transformer
 * @param {any[]} args
 */
function cached(compile, transformer, args) {
  const [path, { isInternalModule, supportsStaticESM }] = args;
  const isOwn = !path.includes("/node_modules/");
  current.loads(path);
  if (isOwn && hasChanged(path)) {
    forget([path]);
  }
  const key = `${path} ${transformer._config.id} ${isInternalModule} ${supportsStaticESM}`;
  const versions = cache.get(key) ?? new Recent();
  const version = isOwn ? digest(path) : "";
  /** @param {Compiled} compiled */
  const keep = (compiled) => {
    const map = versions.use(version, compiled)?.sourceMapPath;
    // Jest's cache on disk would gain two files for each mutant.
    (map ? [map, map.slice(0, -4)] : []).forEach((file) => rmSync(file, { force: true }));
    cache.set(key, versions);
    return isCounted(current.job, path) ? (compiled.counted ??= counted(path, compiled)) : compiled;
  };
  const known = versions.get(version);
  if (known) {
    return keep(known);
  }
  transformer._cache.transformedFiles.clear();
  try {
    const compiled = Reflect.apply(compile, transformer, args);
    return compiled instanceof Promise ? compiled.then(keep) : keep(compiled);
  } finally {
    noticeCompilers(transformer);
  }
}

/**
 * @param {string} path
 * @param {Compiled} compiled
 */
function counted(path, compiled) {
  const { code, sourceMapPath } = compiled;
  const { program } = requireTool("@babel/core").parseSync(code, {
    babelrc: false,
    configFile: false,
    sourceType: "unambiguous",
    parserOpts: { allowReturnOutsideFunction: true, errorRecovery: true },
  });
  const hasMap = sourceMapPath && existsSync(sourceMapPath);
  const map = hasMap ? JSON.parse(readFileSync(sourceMapPath, "utf8")) : undefined;
  return { ...compiled, code: withCounters(path, code, program, map) };
}
