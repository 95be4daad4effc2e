import { existsSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { watchdog } from "./file-run.mjs";
import { FileWatch } from "./file-watch.mjs";
import { withCounters } from "./line-counters.mjs";
import { TypeCheckers } from "./ts-jest-types.mjs";

/** @import { Config } from "@jest/types" */

/** @typedef {{code: string, sourceMapPath: string | null}} Compiled */

/**
 * Takes the place of Jest's cache of compiled modules, which trusts an mtime in whole milliseconds,
 * and keeps every version of a file for ever.
 */
export class Transforms {
  #require;
  #onLoad;
  /** For the modules that change during a run. */
  #watch = new FileWatch();
  #types = new TypeCheckers();
  /**
   * By path, and then by project and options.
   *
   * @type {Map<string, Map<string, Compiled>>}
   */
  #compiled = new Map();
  /** @type {string[]} */
  #measured = [];

  /**
   * @param {NodeJS.Require} require that finds Jest's packages
   * @param {(path: string) => void} onLoad is told of each module that a test loads
   */
  constructor(require, onLoad) {
    this.#require = require;
    this.#onLoad = onLoad;
  }

  /** @param {Config.ProjectConfig} config of any project */
  async install(config) {
    const transformer = await this.#require("@jest/transform").createScriptTransformer(config);
    const prototype = Object.getPrototypeOf(transformer);
    for (const method of ["transform", "transformAsync"]) {
      prototype[method] = new Proxy(prototype[method], {
        apply: (compile, self, args) =>
          this.#get(self, args[0], args[1], () => Reflect.apply(compile, self, args)),
      });
    }
    prototype.transformJson = new Proxy(prototype.transformJson, {
      apply: (compile, self, args) => {
        this.#onLoad(args[0]);
        return Reflect.apply(compile, self, args);
      },
    });
  }

  /**
   * @param {string[]} stale
   * @param {string[]} measured
   */
  begin(stale, measured) {
    this.#measured = measured;
    stale.forEach((path) => this.#watch.hasChanged(path, true));
    this.#forget(stale);
  }

  /** @param {string[]} stale */
  #forget(stale) {
    const own = [...this.#compiled.keys()].filter((path) => !path.includes("/node_modules/"));
    for (const path of this.#types.update(stale) ? own : stale) {
      for (const { sourceMapPath } of this.#compiled.get(path)?.values() ?? []) {
        // Jest's cache on disk would gain two files for each mutant.
        for (const file of sourceMapPath ? [sourceMapPath, sourceMapPath.slice(0, -4)] : []) {
          rmSync(file, { force: true });
        }
      }
      this.#compiled.delete(path);
    }
  }

  /**
   * @param {any} transformer Jest's ScriptTransformer
   * @param {string} path
   * @param {Record<string, unknown>} options
   * @param {() => Compiled | Promise<Compiled>} compile
   */
  #get(transformer, path, options, compile) {
    this.#onLoad(path);
    if (this.#watch.hasChanged(path)) {
      this.#forget([path]);
    }
    const variants = this.#compiled.get(path) ?? new Map();
    const key = `${transformer._config.id} ${options.isInternalModule} ${options.supportsStaticESM}`;
    if (variants.has(key)) {
      return variants.get(key);
    }
    /** @param {Compiled} compiled */
    const keep = (compiled) => {
      const result = this.#measured.includes(path) ? this.#counted(path, compiled) : compiled;
      this.#compiled.set(path, variants.set(key, result));
      return result;
    };
    transformer._cache.transformedFiles.clear();
    watchdog.pause();
    try {
      const compiled = compile();
      return compiled instanceof Promise ? compiled.then(keep) : keep(compiled);
    } finally {
      this.#types.notice(transformer);
      watchdog.step();
    }
  }

  /**
   * @param {string} path
   * @param {Compiled} compiled
   */
  #counted(path, compiled) {
    const { code, sourceMapPath } = compiled;
    const babel = createRequire(this.#require.resolve("@jest/transform"))("@babel/core");
    const { program } = babel.parseSync(code, {
      babelrc: false,
      configFile: false,
      sourceType: "unambiguous",
      parserOpts: { allowReturnOutsideFunction: true, errorRecovery: true },
    });
    const hasMap = sourceMapPath && existsSync(sourceMapPath);
    const map = hasMap ? JSON.parse(readFileSync(sourceMapPath, "utf8")) : undefined;
    return { ...compiled, code: withCounters(path, code, program, map) };
  }
}
